import type { ServerText } from './en.js';

const TIME = 'Fecha y hora: {time}';
const DETAILS = `Proveedor de la llave de acceso: {provider}\n${TIME}`;
const NOT_YOU =
  'Si no has sido tú, inicia sesión en {site} ahora. Elimina todas las llaves de acceso que no reconozcas, cierra tus otras sesiones y cambia tus códigos de recuperación y tu contraseña, si los tienes. Si no puedes iniciar sesión, recupera tu cuenta o ponte en contacto con nosotros.\n\nLo más seguro es proteger tu cuenta. Elige «¿Algo no va bien?» en esta página:\n{manageUrl}';
const CHECK_PASSKEYS = 'Puedes revisar tus llaves de acceso en esta página:\n{manageUrl}';

export const es: ServerText = {
  defaultLabel: 'Llave de acceso',
  unknownProvider: 'desconocido',
  pages: {
    signUpTitle: 'Crea tu cuenta',
    loginTitle: 'Iniciar sesión',
    verifyTitle: 'Confirma que eres tú',
    enrollTitle: 'Crea tu llave de acceso',
    recoverTitle: '¿Has perdido tu llave de acceso?',
    accountTitle: 'Inicio de sesión y seguridad',
    signedInAs: 'Sesión iniciada como {email}',
    backToSite: 'Volver a {site}',
    manageTitle: 'Tus llaves de acceso',
    manageIntro:
      'Con una llave de acceso inicias sesión con tu huella, tu cara o el bloqueo de pantalla. Si está sincronizada, funciona en todos los dispositivos que comparten su gestor de contraseñas.',
    codesTitle: 'Códigos de recuperación',
    codesIntro:
      'Si pierdes tus llaves de acceso, un código de recuperación te permite crear una nueva.',
    sessionsTitle: 'Dónde has iniciado sesión',
    sessionsIntro: 'Finaliza cualquier sesión que no reconozcas.',
    lockDownTitle: '¿Algo no va bien?',
    lockDownIntro: 'Si crees que otra persona ha entrado en tu cuenta, protégela.',
    notLoaded: 'Esta página no ha terminado de cargarse. Si no ocurre nada, vuelve a cargarla.',
    needsScript:
      'Las llaves de acceso necesitan JavaScript. Actívalo y vuelve a cargar esta página.',
  },
  mails: {
    sign_up: {
      subject: 'Termina de crear tu cuenta de {site}',
      body: 'Abre este enlace para crear una llave de acceso para {email}. Después iniciarás sesión en {site} con tu huella, tu cara o el bloqueo de pantalla.\n\n{link}\n\nEl enlace sirve una sola vez y caduca en {duration}. Si no lo has pedido, ignora este correo y no se creará ninguna cuenta.',
      action: 'Crear tu llave de acceso',
    },
    account_exists: {
      subject: 'Ya tienes una cuenta en {site}',
      body: 'Hola:\n\nAlguien ha intentado registrarse en {site} con {email}, pero esta dirección ya tiene una cuenta. No ha cambiado nada.\n\nSi has sido tú, inicia sesión. Si no, puedes ignorar este correo.\n\nPuedes iniciar sesión aquí:\n{loginUrl}',
    },
    recovery: {
      subject: 'Recupera el acceso a tu cuenta de {site}',
      body: 'Hola:\n\nAbre este enlace para crear una nueva llave de acceso para {site}. Al crearla, se cerrarán todas tus demás sesiones, se desactivarán tus otras llaves de acceso y se anularán tus códigos de recuperación.\n\n{link}\n\nEl enlace sirve una sola vez y caduca en {duration}. No lo compartas. Si no lo has pedido, ignora este correo y no cambiará nada.',
      action: 'Crear una nueva llave de acceso',
    },
    passkey_added: {
      subject: 'Se ha añadido una llave de acceso a tu cuenta de {site}',
      body: `Hola:\n\nSe ha añadido una llave de acceso a tu cuenta.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'Se ha reactivado una llave de acceso de tu cuenta de {site}',
      body: `Hola:\n\nSe ha vuelto a activar una llave de acceso desactivada de tu cuenta.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'Se ha eliminado una llave de acceso de tu cuenta de {site}',
      body: `Hola:\n\nSe ha eliminado una llave de acceso de tu cuenta.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'Se ha desactivado una llave de acceso de tu cuenta de {site}',
      body: `Hola:\n\nEs posible que alguien haya copiado una de tus llaves de acceso, así que la hemos desactivado.\n\n${DETAILS}\n\nInicia sesión en {site} con otra llave de acceso y reemplaza la desactivada. Si no tienes otra, recupera tu cuenta o ponte en contacto con nosotros.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'Nuevos códigos de recuperación para tu cuenta de {site}',
      body: `Hola:\n\nSe han creado nuevos códigos de recuperación para tu cuenta. Los códigos anteriores ya no funcionan.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Se ha recuperado tu cuenta de {site}',
      body: `Hola:\n\nTu cuenta se ha recuperado con una nueva llave de acceso y se han cerrado todas las demás sesiones.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Se ha protegido tu cuenta de {site}',
      body: `Hola:\n\nTu cuenta se ha protegido. Se han cerrado todas las sesiones, se han anulado los códigos de recuperación y solo queda activa una llave de acceso.\n\n${DETAILS}\n\nSi tienes contraseña, cámbiala. Si no has sido tú, recupera tu cuenta ahora o ponte en contacto con nosotros.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
