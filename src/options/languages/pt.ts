import type { ServerText } from './en.js';

const TIME = 'Data e hora: {time}';
const DETAILS = `Provedor da chave de acesso: {provider}\n${TIME}`;
const NOT_YOU =
  'Se não foi você, entre em {site} agora. Remova todas as chaves de acesso que não reconhecer, encerre suas outras sessões e troque seus códigos de recuperação e sua senha, se tiver. Se não conseguir entrar, recupere sua conta ou fale conosco.\n\nO mais seguro é proteger sua conta. Escolha “Algo parece errado?” nesta página:\n{manageUrl}';
const CHECK_PASSKEYS = 'Você pode conferir suas chaves de acesso nesta página:\n{manageUrl}';

export const pt: ServerText = {
  defaultLabel: 'Chave de acesso',
  unknownProvider: 'desconhecido',
  pages: {
    signUpTitle: 'Crie sua conta',
    loginTitle: 'Entrar',
    verifyTitle: 'Confirme que é você',
    enrollTitle: 'Crie sua chave de acesso',
    recoverTitle: 'Perdeu sua chave de acesso?',
    accountTitle: 'Login e segurança',
    signedInAs: 'Você entrou como {email}',
    backToSite: 'Voltar para {site}',
    manageTitle: 'Suas chaves de acesso',
    manageIntro:
      'Com uma chave de acesso, você entra com sua impressão digital, seu rosto ou o bloqueio de tela. Uma chave sincronizada funciona em todos os dispositivos com o mesmo gerenciador de senhas.',
    codesTitle: 'Códigos de recuperação',
    codesIntro:
      'Se você perder suas chaves de acesso, um código de recuperação permite criar uma nova.',
    sessionsTitle: 'Suas sessões ativas',
    sessionsIntro: 'Encerre qualquer sessão que você não reconheça.',
    lockDownTitle: 'Algo parece errado?',
    lockDownIntro: 'Se outra pessoa pode ter entrado na sua conta, proteja-a.',
    notLoaded: 'Esta página não terminou de carregar. Se nada acontecer, recarregue-a.',
    needsScript: 'As chaves de acesso precisam de JavaScript. Ative-o e recarregue esta página.',
  },
  mails: {
    sign_up: {
      subject: 'Termine de criar sua conta em {site}',
      body: 'Abra este link para criar uma chave de acesso para {email}. Depois, você vai entrar em {site} com sua impressão digital, seu rosto ou o bloqueio de tela.\n\n{link}\n\nO link funciona uma única vez e expira em {duration}. Se você não o pediu, ignore este e-mail, e nenhuma conta será criada.',
      action: 'Criar sua chave de acesso',
    },
    account_exists: {
      subject: 'Você já tem uma conta em {site}',
      body: 'Olá.\n\nAlguém tentou se cadastrar em {site} com {email}, mas este endereço já tem uma conta. Nada foi alterado.\n\nSe foi você, basta entrar na sua conta. Se não foi, pode ignorar este e-mail.\n\nVocê pode entrar aqui:\n{loginUrl}',
    },
    recovery: {
      subject: 'Recupere o acesso à sua conta em {site}',
      body: 'Olá.\n\nAbra este link para criar uma nova chave de acesso para {site}. Isso encerra todas as outras sessões, desativa suas outras chaves de acesso e cancela seus códigos de recuperação.\n\n{link}\n\nO link funciona uma única vez e expira em {duration}. Não o compartilhe. Se você não o pediu, ignore este e-mail, e nada será alterado.',
      action: 'Criar uma nova chave de acesso',
    },
    passkey_added: {
      subject: 'Uma chave de acesso foi adicionada à sua conta em {site}',
      body: `Olá.\n\nUma chave de acesso foi adicionada à sua conta.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'Uma chave de acesso da sua conta em {site} foi reativada',
      body: `Olá.\n\nUma chave de acesso desativada da sua conta foi reativada.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'Uma chave de acesso foi removida da sua conta em {site}',
      body: `Olá.\n\nUma chave de acesso foi removida da sua conta.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'Uma chave de acesso da sua conta em {site} foi desativada',
      body: `Olá.\n\nUma das suas chaves de acesso pode ter sido copiada e, por isso, nós a desativamos.\n\n${DETAILS}\n\nEntre em {site} com outra chave de acesso e substitua a desativada. Se você não tiver outra, recupere sua conta ou fale conosco.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'Novos códigos de recuperação para sua conta em {site}',
      body: `Olá.\n\nNovos códigos de recuperação foram criados para sua conta. Os códigos anteriores não funcionam mais.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Sua conta em {site} foi recuperada',
      body: `Olá.\n\nSua conta foi recuperada com uma nova chave de acesso, e todas as outras sessões foram encerradas.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Sua conta em {site} foi protegida',
      body: `Olá.\n\nSua conta foi protegida. Todas as sessões foram encerradas, os códigos de recuperação foram cancelados e só uma chave de acesso continua ativa.\n\n${DETAILS}\n\nSe você tiver uma senha, troque-a. Se não foi você, recupere sua conta agora ou fale conosco.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
