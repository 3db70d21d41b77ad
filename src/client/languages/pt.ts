import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in Brazilian Portuguese. */
export const pt: PasskeyLanguage = {
  email: 'E-mail (opcional)',
  remember: 'Manter a sessão ativa',
  trustDevice: 'Confiar neste dispositivo',
  signIn: 'Entrar com uma chave de acesso',
  verify: 'Continuar com sua chave de acesso',
  signedIn: 'Você entrou na sua conta.',
  add: 'Adicionar uma chave de acesso',
  addAnother: 'Adicionar outra chave de acesso',
  none: 'Você ainda não tem chaves de acesso.',
  retry: 'Tentar novamente',
  synced: 'Sincronizada',
  deviceBound: 'Vinculada a um dispositivo',
  securityKey: 'Chave de segurança',
  phone: 'Smartphone ou tablet',
  usedThisSession: 'Usada nesta sessão',
  addedOn: 'Adicionada em {date}',
  lastUsed: 'Último uso em {date}',
  neverUsed: 'Nunca usada',
  isDisabled: 'Desativada',
  defaultLabel: 'Chave de acesso',
  label: 'Nome da chave de acesso',
  rename: 'Renomear',
  save: 'Salvar',
  cancel: 'Cancelar',
  enable: 'Ativar',
  disable: 'Desativar',
  delete: 'Excluir',
  confirmDelete: 'Excluir “{label}”? Você não poderá mais entrar com ela.',
  confirmDisable: 'Desativar “{label}”?',
  isLast:
    'Esta é sua única chave de acesso ativa, então você pode precisar de ajuda para entrar de novo.',
  isCurrent: 'Ela foi usada nesta sessão, então talvez você precise entrar novamente.',
  added: 'Chave de acesso adicionada.',
  saved: 'Alteração salva.',
  deleted: 'Chave de acesso excluída.',

  noAccount: 'Não tem conta? Crie uma',
  haveAccount: 'Já tem uma conta? Entre',
  lostPasskey: 'Perdeu sua chave de acesso?',
  backToLogin: 'Voltar para o login',
  goToLogin: 'Ir para o login',
  goToRecovery: 'Recuperar sua conta',
  continue: 'Continuar',

  signUpIntro:
    'Não é preciso senha. Você vai entrar com uma chave de acesso: sua impressão digital, seu rosto ou o bloqueio de tela.',
  accountEmail: 'E-mail',
  accountName: 'Nome (opcional)',
  emailInvalid: 'Digite seu endereço de e-mail completo, como user@example.com.',
  createAccount: 'Criar conta',
  whatIsPasskey: 'O que é uma chave de acesso?',
  aboutPasskeys:
    'É uma chave digital que seu dispositivo ou gerenciador de senhas guarda para você. Você a desbloqueia como desbloqueia seu dispositivo. Os dados da sua impressão digital e do seu rosto nunca são enviados para nós.',

  checkMail: 'Confira seu e-mail',
  signUpMailSent: 'Para continuar, abra o link que enviamos para',
  recoveryMailSent: 'Se este endereço tiver uma conta, enviamos um link para ele:',
  noMail: 'Pode levar um minuto para chegar. Confira também a pasta de spam.',
  sendAgain: 'Enviar novamente',
  sentAgain: 'Solicitamos outro e-mail. Se ele não chegar, use o último link que você recebeu.',
  changeEmail: 'Usar outro endereço',

  enrollIntro: 'Com esta chave de acesso, você vai entrar na conta',
  enrollWarning:
    'Se esta conta não for sua, feche esta página. Se for, seu dispositivo vai pedir sua impressão digital, seu rosto ou o bloqueio de tela.',
  createPasskey: 'Criar uma chave de acesso',
  notCreated: 'Nenhuma chave de acesso foi criada. Tente novamente quando quiser.',
  passkeyCreated: 'Sua chave de acesso está pronta',
  passkeyReady: 'Você já pode usá-la para entrar.',
  loginRefused: 'Não foi possível entrar com ela neste momento.',
  linkExpired: 'Este link não funciona mais',
  linkExpiredHelp:
    'Ele expirou ou já foi usado. Se você já criou sua chave de acesso, entre na sua conta. Se não, peça um novo link.',
  linkMissing: 'Abra seu link novamente',
  linkMissingHelp:
    'Esta página precisa do link completo que você recebeu. Abra-o novamente ou peça um novo.',
  signUpAgain: 'Recomeçar o cadastro',
  alreadySignedUp: 'Você já tem uma conta',

  recoverByMailIntro:
    'Vamos enviar um link para você criar uma nova chave de acesso. Depois que ela for criada, suas chaves de acesso e seus códigos de recuperação antigos deixarão de funcionar.',
  recoverByCodeIntro:
    'Digite um dos códigos de recuperação que você salvou. Você vai criar uma nova chave de acesso, e todas as outras sessões serão encerradas. Depois, exclua a chave que você perdeu.',
  sendLink: 'Enviar um link',
  recoveryCode: 'Código de recuperação',
  createNewPasskey: 'Criar uma nova chave de acesso',
  useCodeInstead: 'Usar um código de recuperação',
  useLinkInstead: 'Receber um link por e-mail',

  offerCodes:
    'Mais um passo evita que você fique sem acesso. Os códigos de recuperação permitem entrar de novo se você perder sua chave de acesso.',
  createCodes: 'Criar códigos de recuperação',
  skip: 'Agora não',
  saveCodes: 'Salve seus códigos de recuperação',
  keepCodes:
    'Cada código funciona uma única vez. Guarde-os em um lugar seguro, fora deste dispositivo. Eles não serão mostrados novamente.',
  copy: 'Copiar',
  codesCopied: 'Códigos copiados.',
  copyFailed: 'O navegador não permitiu isso. Selecione os códigos e copie-os manualmente.',
  download: 'Baixar',
  codesFileName: '{site}-codigos-de-recuperacao.txt',
  codesFileHeading: 'Códigos de recuperação de {site}. Cada código funciona uma única vez.',
  codesSaved: 'Já salvei os códigos',
  codesLeft: 'Códigos não usados: {count}',
  noCodes: 'Você não tem códigos de recuperação.',
  replaceCodes: 'Criar novos códigos',
  confirmReplaceCodes: 'Substituir seus códigos? Os atuais deixarão de funcionar.',
  replace: 'Substituir',

  offerTitle: 'Entre mais rápido da próxima vez',
  offerAfterPassword:
    'Adicione uma chave de acesso e entre com sua impressão digital, seu rosto ou o bloqueio de tela em vez da senha.',
  offerAfterOtherDevice:
    'Você entrou com uma chave de acesso de outro dispositivo. Adicione uma aqui e não precisará dele da próxima vez.',
  offerAlreadyAdded: 'Este dispositivo já tem uma chave de acesso para sua conta.',
  offerWarning:
    'Só adicione uma chave de acesso em um dispositivo seu. Quem conseguir desbloqueá-lo poderá entrar na sua conta.',

  noSessions: 'Você não tem sessões com chave de acesso.',
  browserOnSystem: '{browser} no {system}',
  unknownDevice: 'Dispositivo desconhecido',
  thisDevice: 'Este dispositivo',
  trustedDevice: 'Dispositivo confiável',
  signedInSince: 'Sessão iniciada em {date}',
  trustedSince: 'Confiável desde {date}',
  ipAddress: 'Endereço IP {ip}',
  endSession: 'Encerrar sessão',
  sessionEnded: 'Sessão encerrada.',
  endTrust: 'Deixar de confiar',
  trustEnded: 'Esse dispositivo não é mais confiável.',
  olderSessions:
    'Há sessões mais antigas que esta lista não mostra. Encerrar todas as outras sessões também as encerra.',
  endOtherSessions: 'Encerrar todas as outras sessões',
  otherSessionsEnded: 'Todas as outras sessões foram encerradas.',
  signOut: 'Sair',
  signedOut: 'Você saiu da sua conta.',

  lockDown: 'Proteger minha conta',
  lockDownEffects: 'Se você continuar, acontece o seguinte:',
  lockDownPasskeys: 'Todas as suas chaves de acesso são desativadas, exceto a que você mantiver.',
  lockDownSessions:
    'Todas as sessões com chave de acesso são encerradas, inclusive esta, e nenhum dispositivo continua confiável.',
  lockDownCodes: 'Os códigos de recuperação que você tiver deixam de funcionar.',
  lockDownLeaves: 'Seu e-mail e sua senha, se você tiver uma, não mudam.',
  chooseKeptPasskey: 'Escolha a chave de acesso que quer manter. Você vai confirmar com ela.',
  confirmLockDown: 'Proteger agora',
  lockedDown: 'Sua conta está protegida. Veja o que fazer agora.',
  probablyLockedDown:
    'Sua conta provavelmente está protegida, mas o servidor não confirmou. Depois de entrar, verifique se suas outras chaves de acesso estão desativadas.',
  nextSignIn: 'Entre de novo com a chave de acesso que você manteve.',
  nextPassword: 'Se você também tem uma senha, altere-a.',
  nextPasskeys: 'Confira suas chaves de acesso. Ative as que você ainda tem e exclua as outras.',
  nextCodes: 'Se você usa códigos de recuperação, crie novos.',

  deleteLostTitle: 'Exclua a chave de acesso que você perdeu',
  deleteLostIntro:
    'Sua nova chave de acesso está pronta. Enquanto você não excluir uma antiga, quem estiver com ela talvez consiga entrar.',
  newCodesTitle: 'Substitua seus códigos de recuperação',
  offerNewCodes:
    'Quem teve uma das suas chaves de acesso pode conhecer seus códigos de recuperação. Crie novos, e os antigos deixarão de funcionar.',

  passkeyNeeded: 'Para continuar, sua conta precisa de uma chave de acesso.',
  useNewPasskey: 'Use-a uma vez agora para continuar.',
  otherBrowserTitle: 'Abra este link no seu navegador',
  otherBrowserHelp:
    'As chaves de acesso podem não funcionar nesta janela. Copie o link e cole-o em um navegador como o Safari ou o Chrome. Não o repasse a ninguém.',
  copyLink: 'Copiar link',
  linkCopied: 'Link copiado.',
  useOtherBrowser: 'Usar outro navegador',
  recoveryDisablesOthers:
    'Criá-la desativa suas outras chaves de acesso, cancela seus códigos de recuperação e encerra todas as suas outras sessões.',
  ownLogin: 'Entrar de outra forma',
  signingOut: 'Saindo…',
  notSignedOut:
    'O servidor não confirmou a saída, então sua sessão ainda pode estar aberta. Saia novamente antes de deixar este dispositivo.',

  editEmail: 'Alterar endereço de e-mail',
  newEmail: 'Novo endereço de e-mail',
  sameEmail: 'Este já é seu endereço de e-mail.',
  emailChangeSent: 'Nada foi alterado ainda. Para concluir, abra o link que enviamos para',
  useOtherPasskey: 'Usar outra chave de acesso',
  confirmEmailIntro:
    'Sua conta vai usar o endereço para o qual enviamos este link. Talvez você precise entrar primeiro.',
  confirmEmail: 'Confirmar novo endereço',
  emailChanged: 'Seu endereço de e-mail foi alterado',
  emailChangedHelp: 'A partir de agora, sua conta usa este endereço:',
  signInThenOpenLink: 'Primeiro entre na sua conta e, depois, abra o link de novo.',
  lockDownEmail:
    'Seu endereço de e-mail é {email}. Se estiver errado, altere-o depois de proteger a conta.',
  nextEmail: 'Se {email} não for seu endereço de e-mail, altere-o.',
  email_link_invalid:
    'Este link expirou, já foi usado ou é de uma conta diferente daquela em que você entrou. Você pode pedir um novo na página da sua conta.',
  passkey_too_new:
    'Esta chave de acesso é recente demais para isso. Use uma mais antiga ou espere até ela completar três dias.',
  passkeys_elsewhere:
    'Sua conta também tem uma chave de acesso para outro site nosso. Primeiro, exclua ou desative essa chave lá.',

  deleteAccount: 'Excluir minha conta',
  confirmDeleteAccount: 'Excluir a conta {email}?',
  deleteAccountEffects:
    'Todas as suas sessões serão encerradas, e suas chaves de acesso deixarão de funcionar. Não é possível desfazer isso.',
  deleteAccountNow: 'Excluir conta agora',
  accountDeleted: 'Sua conta foi excluída.',
  probablyDeleted: 'Sua conta provavelmente foi excluída, mas o servidor não confirmou.',
  removeOldPasskey:
    'Se seu dispositivo ou gerenciador de senhas ainda mostrar uma chave de acesso dessa conta, você pode remover a chave.',

  signUpCodeIntro:
    'Ou, para criar sua chave de acesso neste dispositivo, digite o código desse e-mail.',
  signUpCode: 'Código do e-mail',
  sign_up_code_invalid:
    'Esse código está errado ou não funciona mais. Confira-o ou peça outro e-mail.',

  mayBeRecovered:
    'Sua nova chave de acesso pode ter sido salva antes de a conexão falhar. Tente entrar com ela antes de usar outro código.',
  codesUnsaved:
    'Podem ter sido criados códigos novos que você não salvou. Nesse caso, os anteriores não funcionam mais. Por segurança, crie novos códigos.',
  authenticator_failed:
    'Seu dispositivo ou gerenciador de senhas informou um problema. Desbloqueie-o e tente novamente, ou use outro.',

  failed: 'Algo deu errado. Tente novamente.',
  refused: 'Isso não é permitido para esta conta ou chave de acesso.',
  nameInvalid: 'Não é possível usar esse nome. Digite outro ou um mais curto.',
  cancelled: 'Nenhuma chave de acesso foi usada. Tente novamente quando quiser.',
  already_registered:
    'Este dispositivo já tem uma chave de acesso para sua conta. Use outro dispositivo ou uma chave de segurança.',
  passkey_not_found:
    'Esta chave de acesso já foi excluída. Tente novamente para ver a lista atual.',
  unsupported:
    'Este navegador ou dispositivo não pode usar chaves de acesso aqui. Tente com outro.',
  wrong_domain: 'As chaves de acesso não estão configuradas para este endereço.',
  network: 'Não foi possível conectar ao servidor. Verifique sua conexão e tente novamente.',
  challenge_expired: 'O tempo se esgotou. Tente novamente.',
  unknown_credential: 'Esta chave de acesso foi removida. Use outra ou entre de outra forma.',
  credential_not_allowed:
    'Esta chave de acesso não pode ser usada aqui. Use outra ou entre de outra forma.',
  passkey_disabled: 'Esta chave de acesso está desativada.',
  counter_regressed:
    'Esta chave de acesso pode ter sido copiada e, por isso, foi recusada. Use outra ou entre de outra forma.',
  passkey_required: 'Isso exige uma das suas chaves de acesso, e nenhuma está ativa.',
  user_not_verified: 'Isso exige uma verificação por PIN, impressão digital ou rosto.',
  unauthenticated: 'Sua sessão terminou. Entre novamente.',
  user_inactive: 'Esta conta não está ativa.',
  too_many_passkeys: 'Você já tem o máximo de chaves de acesso permitido. Exclua uma primeiro.',
  account_exists: 'Este e-mail já tem uma conta.',
  last_passkey:
    'Esta é sua única chave de acesso ativa, e você precisa dela para entrar. Adicione outra primeiro.',
  recovery_code_invalid:
    'Esse código não corresponde a este e-mail ou já foi usado. Confira os dois ou tente outro código.',
  recovery_codes_changed:
    'Seus códigos de recuperação mudaram desde que esta página foi aberta, por isso nada foi substituído. Novos códigos cancelariam os atuais.',
  rate_limited: 'Muitas tentativas. Aguarde um minuto e tente novamente.',
  validation_failed: 'Confira o que você digitou e tente novamente.',
} satisfies Translation;
