import type { ServerText } from './en.js';

const TIME = 'Date et heure\u00a0: {time}';
const DETAILS = `Fournisseur de la clé d’accès\u00a0: {provider}\n${TIME}`;
const NOT_YOU =
  'Si ce n’était pas vous, connectez-vous immédiatement à {site}. Supprimez toutes les clés d’accès que vous ne reconnaissez pas, fermez vos autres sessions et remplacez vos codes de récupération et votre mot de passe, si vous en avez. Si vous ne pouvez pas vous connecter, récupérez votre compte ou contactez-nous.\n\nLe plus sûr est de sécuriser votre compte. Choisissez «\u00a0Quelque chose vous semble anormal\u00a0?\u00a0» sur cette page\u00a0:\n{manageUrl}';
const CHECK_PASSKEYS = 'Vous pouvez vérifier vos clés d’accès sur cette page\u00a0:\n{manageUrl}';

export const fr: ServerText = {
  defaultLabel: 'Clé d’accès',
  unknownProvider: 'inconnu',
  pages: {
    signUpTitle: 'Créez votre compte',
    loginTitle: 'Connexion',
    verifyTitle: 'Confirmez votre identité',
    enrollTitle: 'Créez votre clé d’accès',
    recoverTitle: 'Clé d’accès perdue\u00a0?',
    accountTitle: 'Connexion et sécurité',
    signedInAs: 'Session ouverte avec {email}',
    backToSite: 'Retour à {site}',
    manageTitle: 'Vos clés d’accès',
    manageIntro:
      'Une clé d’accès vous connecte avec votre empreinte digitale, votre visage ou le verrouillage de l’écran. Une clé synchronisée fonctionne sur tous les appareils qui partagent son gestionnaire de mots de passe.',
    codesTitle: 'Codes de récupération',
    codesIntro:
      'Si vous perdez vos clés d’accès, un code de récupération vous permet d’en créer une nouvelle.',
    sessionsTitle: 'Vos sessions ouvertes',
    sessionsIntro: 'Fermez toute session que vous ne reconnaissez pas.',
    lockDownTitle: 'Quelque chose vous semble anormal\u00a0?',
    lockDownIntro: 'Si quelqu’un d’autre a pu accéder à votre compte, sécurisez-le.',
    notLoaded: 'Le chargement de cette page n’est pas terminé. Si rien ne se passe, rechargez-la.',
    needsScript: 'Les clés d’accès nécessitent JavaScript. Activez-le et rechargez cette page.',
  },
  mails: {
    sign_up: {
      subject: 'Terminez la création de votre compte {site}',
      body: 'Ouvrez ce lien pour créer une clé d’accès pour {email}. Vous vous connecterez ensuite à {site} avec votre empreinte digitale, votre visage ou le verrouillage de l’écran.\n\n{link}\n\nLe lien ne sert qu’une fois et reste valable {duration}. Si vous ne l’avez pas demandé, ignorez cet e-mail\u00a0: aucun compte ne sera créé.',
      action: 'Créer votre clé d’accès',
    },
    account_exists: {
      subject: 'Vous avez déjà un compte {site}',
      body: 'Bonjour,\n\nQuelqu’un a essayé de s’inscrire sur {site} avec {email}, mais un compte existe déjà pour cette adresse. Rien n’a été modifié.\n\nSi c’était vous, connectez-vous. Sinon, vous pouvez ignorer cet e-mail.\n\nVous pouvez vous connecter ici\u00a0:\n{loginUrl}',
    },
    recovery: {
      subject: 'Retrouvez l’accès à votre compte {site}',
      body: 'Bonjour,\n\nOuvrez ce lien pour créer une nouvelle clé d’accès pour {site}. Cela fermera toutes vos autres sessions, désactivera vos autres clés d’accès et annulera vos codes de récupération.\n\n{link}\n\nLe lien ne sert qu’une fois et reste valable {duration}. Ne le transmettez à personne. Si vous ne l’avez pas demandé, ignorez cet e-mail\u00a0: rien ne sera modifié.',
      action: 'Créer une nouvelle clé d’accès',
    },
    passkey_added: {
      subject: 'Une clé d’accès a été ajoutée à votre compte {site}',
      body: `Bonjour,\n\nUne clé d’accès a été ajoutée à votre compte.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'Une clé d’accès de votre compte {site} a été réactivée',
      body: `Bonjour,\n\nUne clé d’accès désactivée de votre compte a été réactivée.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'Une clé d’accès a été supprimée de votre compte {site}',
      body: `Bonjour,\n\nUne clé d’accès a été supprimée de votre compte.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'Une clé d’accès de votre compte {site} a été désactivée',
      body: `Bonjour,\n\nUne de vos clés d’accès a peut-être été copiée. Nous l’avons donc désactivée.\n\n${DETAILS}\n\nConnectez-vous à {site} avec une autre clé d’accès et remplacez celle qui a été désactivée. Si vous n’en avez pas d’autre, récupérez votre compte ou contactez-nous.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'Nouveaux codes de récupération pour votre compte {site}',
      body: `Bonjour,\n\nDe nouveaux codes de récupération ont été créés pour votre compte. Les codes précédents ne fonctionnent plus.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Votre compte {site} a été récupéré',
      body: `Bonjour,\n\nVotre compte a été récupéré avec une nouvelle clé d’accès et toutes les autres sessions ont été fermées.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Votre compte {site} a été sécurisé',
      body: `Bonjour,\n\nVotre compte a été sécurisé. Toutes les sessions sont fermées, les codes de récupération sont annulés et une seule clé d’accès reste active.\n\n${DETAILS}\n\nSi vous avez un mot de passe, changez-le. Si ce n’était pas vous, récupérez votre compte immédiatement ou contactez-nous.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
