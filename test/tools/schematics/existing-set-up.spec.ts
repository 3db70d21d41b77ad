import { APP_MODULE, runSchematic } from './run-schematic.js';

const withMain = (code) => ({ 'src/main.ts': code });
const withConfig = (options) => ({
  'src/app.module.ts': `import { ConfigModule } from '@nestjs/config';\n${APP_MODULE}`.replace(
    '[]',
    `[ConfigModule.forRoot(${options})]`,
  ),
});
const withScripts = (scripts) => ({ 'package.json': JSON.stringify({ scripts }) });

describe('in an app that loads .env itself, the schematic', () => {
  it.each([
    withConfig(''),
    withConfig("{ isGlobal: true, envFilePath: ['.env.local', '.env'] }"),
    withMain("import 'dotenv/config';"),
    withMain("import * as dotenv from 'dotenv'; dotenv.config();"),
    withMain("import { config as load } from 'dotenv'; load();"),
    withMain('process.loadEnvFile();'),
    withScripts({ start: 'nest start --env-file .env' }),
  ])('writes no reader, and reads the variables in a factory: %j', (files) => {
    const result = runSchematic(files);
    expect(result.changed).not.toContain('src/passkey-env.ts');
    expect(result.text('src/app.module.ts')).not.toContain('passkeyEnv');
    expect(result.text('src/app.module.ts').replace(/\s+/g, ' ')).toContain(
      'pages: true, useFactory: () => ({ ...passkeyOptionsFromEnv(), cookie: true, }),',
    );
    expect(runSchematic(result.files).changed).toEqual([]);
    expect(runSchematic({ ...result.files, '.env': null }).changed).toEqual(['.env']);
  });

  it.each([
    withConfig('{ ignoreEnvFile: true }'),
    withConfig("{ envFilePath: '.env.development' }"),
    withConfig('{ validate: (config) => schema.parse(config) }'),
    withConfig('{ ...shared }'),
    withMain("import * as dotenv from 'dotenv'; dotenv.config({ path: 'other' });"),
    { 'src/data-source.ts': "import 'dotenv/config';" },
    withScripts({ start: 'nest start --env-file .env', 'start:dev': 'nest start --watch' }),
  ])('still writes one if the variables may not arrive: %j', (files) => {
    expect(runSchematic(files).changed).toContain('src/passkey-env.ts');
  });
});

describe('under a global prefix, the schematic', () => {
  const versioning = "app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });";

  it.each([
    ["app.setGlobalPrefix('api');", '/api/passkeys'],
    ["const prefix = '/v2/'; app.setGlobalPrefix(prefix);", '/v2/passkeys'],
    [`app.setGlobalPrefix('api'); ${versioning}`, '/api/v1/passkeys'],
    ["app.setGlobalPrefix(config.get('prefix'));", '/<your global prefix>/passkeys'],
  ])('leaves "api" out of the prefix after %s', (main, path) => {
    const { text, printed } = runSchematic(withMain(main));
    expect(text('src/app.module.ts')).toContain("prefix: 'passkeys',");
    expect(printed).toContain(`http://localhost:3000${path}/ui/signup`);
    expect(printed.includes('as its baseUrl')).toBe(path !== '/api/passkeys');
  });

  it('keeps the default if the global prefix is empty', () => {
    const { text, printed } = runSchematic(withMain("app.setGlobalPrefix('');"));
    expect(text('src/app.module.ts')).not.toContain('prefix');
    expect(printed).toContain('3000/api/passkeys/ui/signup');
  });
});
