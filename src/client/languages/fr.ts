import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in French. `\u00a0` is a space at which no line breaks. */
export const fr: PasskeyLanguage = {
  email: 'Adresse e-mail (facultatif)',
  remember: 'Garder ma session ouverte',
  trustDevice: 'Faire confiance à cet appareil',
  signIn: 'Se connecter avec une clé d’accès',
  verify: 'Continuer avec votre clé d’accès',
  signedIn: 'Connexion réussie.',
  add: 'Ajouter une clé d’accès',
  addAnother: 'Ajouter une autre clé d’accès',
  none: 'Vous n’avez pas encore de clé d’accès.',
  retry: 'Réessayer',
  synced: 'Synchronisée',
  deviceBound: 'Liée à un appareil',
  securityKey: 'Clé de sécurité',
  phone: 'Téléphone ou tablette',
  usedThisSession: 'Utilisée pour cette session',
  addedOn: 'Ajoutée le {date}',
  lastUsed: 'Dernière utilisation le {date}',
  neverUsed: 'Jamais utilisée',
  isDisabled: 'Désactivée',
  defaultLabel: 'Clé d’accès',
  label: 'Nom de la clé d’accès',
  rename: 'Renommer',
  save: 'Enregistrer',
  cancel: 'Annuler',
  enable: 'Activer',
  disable: 'Désactiver',
  delete: 'Supprimer',
  confirmDelete:
    'Supprimer «\u00a0{label}\u00a0»\u00a0? Elle ne vous permettra plus de vous connecter.',
  confirmDisable: 'Désactiver «\u00a0{label}\u00a0»\u00a0?',
  isLast:
    'C’est votre seule clé d’accès active. Vous aurez peut-être besoin d’aide pour retrouver l’accès à votre compte.',
  isCurrent: 'Elle a servi pour cette session. Vous devrez peut-être vous reconnecter.',
  added: 'Clé d’accès ajoutée.',
  saved: 'Modification enregistrée.',
  deleted: 'Clé d’accès supprimée.',

  noAccount: 'Pas encore de compte\u00a0? Créez-en un',
  haveAccount: 'Déjà un compte\u00a0? Connectez-vous',
  lostPasskey: 'Clé d’accès perdue\u00a0?',
  backToLogin: 'Retour à la connexion',
  goToLogin: 'Aller à la connexion',
  goToRecovery: 'Récupérer votre compte',
  continue: 'Continuer',

  signUpIntro:
    'Pas besoin de mot de passe. Vous vous connecterez avec une clé d’accès\u00a0: votre empreinte digitale, votre visage ou le verrouillage de l’écran.',
  accountEmail: 'Adresse e-mail',
  accountName: 'Nom (facultatif)',
  emailInvalid: 'Saisissez votre adresse e-mail complète, par exemple user@example.com.',
  createAccount: 'Créer un compte',
  whatIsPasskey: 'Qu’est-ce qu’une clé d’accès\u00a0?',
  aboutPasskeys:
    'C’est une clé numérique que votre appareil ou votre gestionnaire de mots de passe conserve pour vous. Vous la déverrouillez comme votre appareil. Les données de votre empreinte ou de votre visage ne nous sont jamais envoyées.',

  checkMail: 'Consultez vos e-mails',
  signUpMailSent: 'Pour continuer, ouvrez le lien que nous avons envoyé à',
  recoveryMailSent: 'Si un compte existe pour cette adresse, nous y avons envoyé un lien\u00a0:',
  noMail: 'L’e-mail peut mettre une minute à arriver. Vérifiez aussi vos courriers indésirables.',
  sendAgain: 'Renvoyer',
  sentAgain:
    'Nous avons demandé un nouvel e-mail. S’il n’arrive pas, utilisez le dernier lien reçu.',
  changeEmail: 'Utiliser une autre adresse',

  enrollIntro: 'Cette clé d’accès vous connectera au compte',
  enrollWarning:
    'Si ce compte n’est pas le vôtre, fermez cette page. Sinon, votre appareil vous demandera votre empreinte digitale, votre visage ou le verrouillage de l’écran.',
  createPasskey: 'Créer une clé d’accès',
  notCreated: 'Aucune clé d’accès n’a été créée. Réessayez quand vous le souhaitez.',
  passkeyCreated: 'Votre clé d’accès est prête',
  passkeyReady: 'Vous pouvez maintenant l’utiliser pour vous connecter.',
  loginRefused: 'Nous n’avons pas pu vous connecter avec cette clé pour le moment.',
  linkExpired: 'Ce lien ne fonctionne plus',
  linkExpiredHelp:
    'Il a expiré ou a déjà été utilisé. Si vous avez déjà créé votre clé d’accès, connectez-vous. Sinon, demandez un nouveau lien.',
  linkMissing: 'Ouvrez de nouveau votre lien',
  linkMissingHelp:
    'Cette page a besoin du lien complet que vous avez reçu. Ouvrez-le de nouveau ou demandez-en un autre.',
  signUpAgain: 'Recommencer l’inscription',
  alreadySignedUp: 'Vous avez déjà un compte',

  recoverByMailIntro:
    'Nous vous enverrons un lien pour créer une nouvelle clé d’accès. Une fois celle-ci créée, vos anciennes clés d’accès et vos codes de récupération ne fonctionneront plus.',
  recoverByCodeIntro:
    'Saisissez l’un des codes de récupération que vous avez conservés. Vous créerez une nouvelle clé d’accès et toutes vos autres sessions seront fermées. Supprimez ensuite la clé perdue.',
  sendLink: 'M’envoyer un lien',
  recoveryCode: 'Code de récupération',
  createNewPasskey: 'Créer une nouvelle clé d’accès',
  useCodeInstead: 'Utiliser plutôt un code de récupération',
  useLinkInstead: 'Recevoir plutôt un lien par e-mail',

  offerCodes:
    'Encore une étape pour ne pas perdre l’accès à votre compte. Les codes de récupération vous permettent d’y revenir si vous perdez votre clé d’accès.',
  createCodes: 'Créer des codes de récupération',
  skip: 'Pas maintenant',
  saveCodes: 'Conservez vos codes de récupération',
  keepCodes:
    'Chaque code ne sert qu’une fois. Gardez-les en lieu sûr, ailleurs que sur cet appareil. Ils ne seront plus affichés.',
  copy: 'Copier',
  codesCopied: 'Codes copiés.',
  copyFailed: 'Le navigateur ne l’a pas autorisé. Sélectionnez les codes et copiez-les vous-même.',
  download: 'Télécharger',
  codesFileName: '{site}-codes-de-recuperation.txt',
  codesFileHeading: 'Codes de récupération pour {site}. Chaque code ne sert qu’une fois.',
  codesSaved: 'Je les ai conservés',
  codesLeft: 'Codes inutilisés\u00a0: {count}',
  noCodes: 'Vous n’avez aucun code de récupération.',
  replaceCodes: 'Créer de nouveaux codes',
  confirmReplaceCodes: 'Remplacer vos codes\u00a0? Vos codes actuels ne fonctionneront plus.',
  replace: 'Remplacer',

  offerTitle: 'Connectez-vous plus vite la prochaine fois',
  offerAfterPassword:
    'Ajoutez une clé d’accès et connectez-vous avec votre empreinte digitale, votre visage ou le verrouillage de l’écran plutôt qu’avec votre mot de passe.',
  offerAfterOtherDevice:
    'Vous avez utilisé la clé d’accès d’un autre appareil. Ajoutez-en une ici et vous n’aurez plus besoin de l’autre appareil la prochaine fois.',
  offerAlreadyAdded: 'Cet appareil a déjà une clé d’accès pour votre compte.',
  offerWarning:
    'N’ajoutez une clé d’accès que sur un appareil qui vous appartient. Toute personne pouvant le déverrouiller pourra se connecter à votre compte.',

  noSessions: 'Vous n’avez aucune session ouverte avec une clé d’accès.',
  browserOnSystem: '{browser} sur {system}',
  unknownDevice: 'Appareil inconnu',
  thisDevice: 'Cet appareil',
  trustedDevice: 'Appareil de confiance',
  signedInSince: 'Connexion le {date}',
  trustedSince: 'De confiance depuis le {date}',
  ipAddress: 'Adresse IP {ip}',
  endSession: 'Fermer la session',
  sessionEnded: 'Session fermée.',
  endTrust: 'Ne plus faire confiance',
  trustEnded: 'Cet appareil n’est plus un appareil de confiance.',
  olderSessions:
    'Il existe des sessions plus anciennes que cette liste n’affiche pas. Fermer toutes les autres sessions les ferme aussi.',
  endOtherSessions: 'Fermer toutes les autres sessions',
  otherSessionsEnded: 'Toutes les autres sessions ont été fermées.',
  signOut: 'Se déconnecter',
  signedOut: 'Déconnexion réussie.',

  lockDown: 'Sécuriser mon compte',
  lockDownEffects: 'Si vous continuez, voici ce qui se passe\u00a0:',
  lockDownPasskeys: 'Toutes vos clés d’accès sont désactivées, sauf celle que vous conservez.',
  lockDownSessions:
    'Toutes les sessions ouvertes avec une clé d’accès sont fermées, y compris celle-ci, et il ne reste aucun appareil de confiance.',
  lockDownCodes: 'Vos éventuels codes de récupération ne fonctionnent plus.',
  lockDownLeaves: 'Votre adresse e-mail et votre éventuel mot de passe ne changent pas.',
  chooseKeptPasskey: 'Choisissez la clé d’accès à conserver. Elle vous servira à confirmer.',
  confirmLockDown: 'Sécuriser maintenant',
  lockedDown: 'Votre compte est sécurisé. Voici ce qu’il reste à faire.',
  probablyLockedDown:
    'Votre compte est probablement sécurisé, mais le serveur ne l’a pas confirmé. Après vous être connecté, vérifiez que vos autres clés d’accès sont désactivées.',
  nextSignIn: 'Reconnectez-vous avec la clé d’accès que vous avez conservée.',
  nextPassword: 'Si vous avez aussi un mot de passe, changez-le.',
  nextPasskeys:
    'Vérifiez vos clés d’accès. Activez celles que vous avez encore et supprimez les autres.',
  nextCodes: 'Si vous utilisez des codes de récupération, créez-en de nouveaux.',

  deleteLostTitle: 'Supprimez la clé d’accès perdue',
  deleteLostIntro:
    'Votre nouvelle clé d’accès est prête. Tant qu’une ancienne clé n’est pas supprimée, la personne qui la détient pourrait se connecter.',
  newCodesTitle: 'Remplacez vos codes de récupération',
  offerNewCodes:
    'Toute personne ayant eu l’une de vos clés d’accès peut connaître vos codes de récupération. Créez-en de nouveaux, et les anciens ne fonctionneront plus.',

  passkeyNeeded: 'Pour continuer, votre compte a besoin d’une clé d’accès.',
  useNewPasskey: 'Utilisez-la une fois maintenant pour continuer.',
  otherBrowserTitle: 'Ouvrez ce lien dans votre navigateur',
  otherBrowserHelp:
    'Les clés d’accès peuvent ne pas fonctionner dans cette fenêtre. Copiez le lien et collez-le dans un navigateur tel que Safari ou Chrome. Ne le transmettez à personne.',
  copyLink: 'Copier le lien',
  linkCopied: 'Lien copié.',
  useOtherBrowser: 'Utiliser un autre navigateur',
  recoveryDisablesOthers:
    'Sa création désactive vos autres clés d’accès, annule vos codes de récupération et vous déconnecte partout ailleurs.',
  ownLogin: 'Se connecter autrement',
  signingOut: 'Déconnexion…',
  notSignedOut:
    'Le serveur n’a pas confirmé la déconnexion, votre session est donc peut-être encore ouverte. Déconnectez-vous à nouveau avant de quitter cet appareil.',

  editEmail: 'Modifier l’adresse e-mail',
  newEmail: 'Nouvelle adresse e-mail',
  sameEmail: 'C’est déjà votre adresse e-mail.',
  emailChangeSent:
    'Rien n’a encore été modifié. Pour terminer, ouvrez le lien que nous avons envoyé à',
  useOtherPasskey: 'Utiliser une autre clé d’accès',
  confirmEmailIntro:
    'Votre compte utilisera l’adresse à laquelle nous avons envoyé ce lien. Vous devrez peut-être d’abord vous connecter.',
  confirmEmail: 'Confirmer la nouvelle adresse',
  emailChanged: 'Votre adresse e-mail a été modifiée',
  emailChangedHelp: 'Votre compte utilise désormais cette adresse\u00a0:',
  signInThenOpenLink: 'Connectez-vous d’abord, puis ouvrez de nouveau le lien.',
  lockDownEmail:
    'Votre adresse e-mail est {email}. Si elle est incorrecte, modifiez-la après avoir sécurisé votre compte.',
  nextEmail: 'Si {email} n’est pas votre adresse e-mail, modifiez-la.',
  email_link_invalid:
    'Ce lien a expiré, a déjà été utilisé ou concerne un autre compte que celui qui est connecté. Vous pouvez en demander un nouveau sur la page de votre compte.',
  passkey_too_new:
    'Cette clé d’accès est trop récente pour cette action. Utilisez-en une plus ancienne ou attendez qu’elle ait trois jours.',
  passkeys_elsewhere:
    'Votre compte a aussi une clé d’accès pour un autre de nos sites. Supprimez-la ou désactivez-la d’abord sur ce site-là.',

  deleteAccount: 'Supprimer mon compte',
  confirmDeleteAccount: 'Supprimer le compte {email}\u00a0?',
  deleteAccountEffects:
    'Toutes vos sessions seront fermées et vos clés d’accès ne fonctionneront plus. Cette action est irréversible.',
  deleteAccountNow: 'Supprimer le compte maintenant',
  accountDeleted: 'Votre compte a été supprimé.',
  probablyDeleted: 'Votre compte est probablement supprimé, mais le serveur ne l’a pas confirmé.',
  removeOldPasskey:
    'Si votre appareil ou votre gestionnaire de mots de passe affiche encore une clé d’accès pour ce compte, vous pouvez la retirer.',

  signUpCodeIntro:
    'Ou, pour créer votre clé d’accès sur cet appareil, saisissez le code indiqué dans cet e-mail.',
  signUpCode: 'Code reçu par e-mail',
  sign_up_code_invalid:
    'Ce code est incorrect ou ne fonctionne plus. Vérifiez-le ou demandez un nouvel e-mail.',

  mayBeRecovered:
    'Votre nouvelle clé d’accès a peut-être été enregistrée avant la coupure de connexion. Essayez de vous connecter avec elle avant d’utiliser un autre code.',
  codesUnsaved:
    'De nouveaux codes ont peut-être été créés sans que vous les ayez enregistrés. Les anciens ne fonctionneraient alors plus. Par prudence, créez de nouveaux codes.',
  authenticator_failed:
    'Votre appareil ou gestionnaire de mots de passe a signalé un problème. Déverrouillez-le et réessayez, ou utilisez-en un autre.',

  failed: 'Une erreur s’est produite. Veuillez réessayer.',
  refused: 'Cette action n’est pas autorisée pour ce compte ou cette clé d’accès.',
  nameInvalid: 'Ce nom ne peut pas être utilisé. Saisissez-en un autre ou un plus court.',
  cancelled: 'Aucune clé d’accès n’a été utilisée. Réessayez quand vous le souhaitez.',
  already_registered:
    'Cet appareil a déjà une clé d’accès pour votre compte. Utilisez un autre appareil ou une clé de sécurité.',
  passkey_not_found: 'Cette clé d’accès a déjà été supprimée. Réessayez pour voir la liste à jour.',
  unsupported:
    'Ce navigateur ou cet appareil ne peut pas utiliser de clé d’accès ici. Essayez-en un autre.',
  wrong_domain: 'Les clés d’accès ne sont pas configurées pour cette adresse web.',
  network: 'Le serveur est injoignable. Vérifiez votre connexion et réessayez.',
  challenge_expired: 'Le délai est dépassé. Veuillez réessayer.',
  unknown_credential:
    'Cette clé d’accès a été supprimée. Utilisez-en une autre ou connectez-vous autrement.',
  credential_not_allowed:
    'Cette clé d’accès ne peut pas être utilisée ici. Utilisez-en une autre ou connectez-vous autrement.',
  passkey_disabled: 'Cette clé d’accès est désactivée.',
  counter_regressed:
    'Cette clé d’accès a peut-être été copiée et a donc été refusée. Utilisez-en une autre ou connectez-vous autrement.',
  passkey_required: 'Cette action nécessite l’une de vos clés d’accès, mais aucune n’est active.',
  user_not_verified:
    'Cette action nécessite une vérification par code PIN, empreinte digitale ou reconnaissance faciale.',
  unauthenticated: 'Votre session a pris fin. Veuillez vous reconnecter.',
  user_inactive: 'Ce compte n’est pas actif.',
  too_many_passkeys:
    'Vous avez atteint le nombre maximal de clés d’accès. Supprimez-en d’abord une.',
  account_exists: 'Un compte existe déjà pour cette adresse e-mail.',
  last_passkey:
    'C’est votre seule clé d’accès active et vous en avez besoin pour vous connecter. Ajoutez-en d’abord une autre.',
  recovery_code_invalid:
    'Ce code ne correspond pas à cette adresse e-mail ou a déjà été utilisé. Vérifiez les deux ou essayez un autre code.',
  recovery_codes_changed:
    'Vos codes de récupération ont changé depuis l’ouverture de cette page, donc rien n’a été remplacé. De nouveaux codes annuleraient les codes actuels.',
  rate_limited: 'Trop de tentatives. Patientez une minute et réessayez.',
  validation_failed: 'Vérifiez votre saisie et réessayez.',
} satisfies Translation;
