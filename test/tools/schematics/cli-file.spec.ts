import { APP_MODULE, runSchematic } from './run-schematic.js';

const FILE = 'src/passkey-cli.ts';
const withMain = (code) => runSchematic({ 'src/main.ts': code });

describe("the schematic's file for the command line", () => {
  it('names the root module', () => {
    expect(runSchematic().text(FILE)).toContain(
      "import { AppModule } from './app.module.js';\n\nexport default {\n  module: AppModule,\n};\n",
    );
  });

  it('repeats the global prefix and the versioning', () => {
    const { text } = withMain(`app.setGlobalPrefix('api');
      app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });`);
    expect(text(FILE)).toContain("import { VersioningType } from '@nestjs/common';");
    expect(text(FILE)).toContain(
      "  globalPrefix: 'api',\n  versioning: { type: VersioningType.URI, defaultVersion: '1' },\n",
    );
  });

  it('asks for a prefix that the app computes', () => {
    const { text, printed } = withMain("app.setGlobalPrefix(config.get('prefix'));");
    expect(text(FILE)).not.toContain('globalPrefix:');
    expect(printed).toContain(`Repeat your global prefix and versioning in ${FILE}`);
  });

  it('gets the variables that main.ts would load', () => {
    expect(withMain('dotenv.config();').text(FILE)).toContain("import 'dotenv/config';");
    expect(withMain('process.loadEnvFile();').printed).toContain('check --env-file .env');
  });

  it('is left as it is', () => {
    expect(runSchematic({ [FILE]: '// mine' }).changed).not.toContain(FILE);
  });

  it('is not written if the root module is in the file that starts the app', () => {
    const { changed, printed } = withMain(`import { NestFactory } from '@nestjs/core';
      ${APP_MODULE} NestFactory.create(AppModule);`);
    expect(changed).not.toContain(FILE);
    expect(printed).toContain('export your root module from a file of its own');
  });

  it('is all that an app without TypeORM gets', () => {
    const { changed, printed } = runSchematic({
      'src/app.module.ts': `import { PasskeyModule } from 'nestjs-passkey/sql';
        ${APP_MODULE.replace('[]', '[PasskeyModule.forRoot(options)]')}`,
    });
    expect(changed).toEqual([FILE]);
    expect(printed).not.toContain('typeorm');
  });
});
