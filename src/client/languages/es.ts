import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in Spanish. It addresses the user as "tú". */
export const es: PasskeyLanguage = {
  email: 'Correo electrónico (opcional)',
  remember: 'Mantener la sesión iniciada',
  trustDevice: 'Confiar en este dispositivo',
  signIn: 'Iniciar sesión con llave de acceso',
  verify: 'Continuar con tu llave de acceso',
  signedIn: 'Has iniciado sesión.',
  add: 'Añadir una llave de acceso',
  addAnother: 'Añadir otra llave de acceso',
  none: 'Aún no tienes llaves de acceso.',
  retry: 'Reintentar',
  synced: 'Sincronizada',
  deviceBound: 'Vinculada a un dispositivo',
  securityKey: 'Llave de seguridad',
  phone: 'Teléfono o tablet',
  usedThisSession: 'Usada en esta sesión',
  addedOn: 'Añadida el {date}',
  lastUsed: 'Último uso: {date}',
  neverUsed: 'Nunca usada',
  isDisabled: 'Desactivada',
  defaultLabel: 'Llave de acceso',
  label: 'Nombre de la llave de acceso',
  rename: 'Cambiar nombre',
  save: 'Guardar',
  cancel: 'Cancelar',
  enable: 'Activar',
  disable: 'Desactivar',
  delete: 'Eliminar',
  confirmDelete: '¿Eliminar «{label}»? Ya no podrás iniciar sesión con ella.',
  confirmDisable: '¿Desactivar «{label}»?',
  isLast:
    'Es tu única llave de acceso activa, así que podrías necesitar ayuda para volver a entrar.',
  isCurrent: 'Se usó en esta sesión, así que quizá tengas que volver a iniciar sesión.',
  added: 'Llave de acceso añadida.',
  saved: 'Cambios guardados.',
  deleted: 'Llave de acceso eliminada.',

  noAccount: '¿No tienes cuenta? Crea una',
  haveAccount: '¿Ya tienes cuenta? Inicia sesión',
  lostPasskey: '¿Has perdido tu llave de acceso?',
  backToLogin: 'Volver al inicio de sesión',
  goToLogin: 'Ir al inicio de sesión',
  goToRecovery: 'Recuperar tu cuenta',
  continue: 'Continuar',

  signUpIntro:
    'No necesitas contraseña. Iniciarás sesión con una llave de acceso: tu huella, tu cara o el bloqueo de pantalla.',
  accountEmail: 'Correo electrónico',
  accountName: 'Nombre (opcional)',
  emailInvalid: 'Escribe tu dirección de correo completa, por ejemplo user@example.com.',
  createAccount: 'Crear cuenta',
  whatIsPasskey: '¿Qué es una llave de acceso?',
  aboutPasskeys:
    'Es una llave digital que tu dispositivo o tu gestor de contraseñas guarda por ti. La desbloqueas igual que tu dispositivo. Nunca recibimos los datos de tu huella ni de tu cara.',

  checkMail: 'Revisa tu correo',
  signUpMailSent: 'Para continuar, abre el enlace que hemos enviado a',
  recoveryMailSent: 'Si esta dirección tiene una cuenta, le hemos enviado un enlace:',
  noMail: 'Puede tardar un minuto en llegar. Revisa también la carpeta de spam.',
  sendAgain: 'Volver a enviar',
  sentAgain: 'Hemos solicitado otro correo. Si no llega, usa el último enlace que recibiste.',
  changeEmail: 'Usar otra dirección',

  enrollIntro: 'Con esta llave de acceso iniciarás sesión en la cuenta',
  enrollWarning:
    'Si esta no es tu cuenta, cierra esta página. Si lo es, tu dispositivo te pedirá la huella, la cara o el bloqueo de pantalla.',
  createPasskey: 'Crear una llave de acceso',
  notCreated: 'No se ha creado ninguna llave de acceso. Vuelve a intentarlo cuando quieras.',
  passkeyCreated: 'Tu llave de acceso está lista',
  passkeyReady: 'Ya puedes usarla para iniciar sesión.',
  loginRefused: 'No hemos podido iniciar tu sesión con ella en este momento.',
  linkExpired: 'Este enlace ya no funciona',
  linkExpiredHelp:
    'Ha caducado o ya se ha usado. Si ya creaste tu llave de acceso, inicia sesión. Si no, pide un enlace nuevo.',
  linkMissing: 'Vuelve a abrir tu enlace',
  linkMissingHelp:
    'Esta página necesita el enlace completo que recibiste. Vuelve a abrirlo o pide uno nuevo.',
  signUpAgain: 'Volver a empezar el registro',
  alreadySignedUp: 'Ya tienes una cuenta',

  recoverByMailIntro:
    'Te enviaremos un enlace para crear una nueva llave de acceso. Cuando la hayas creado, tus llaves de acceso y códigos de recuperación anteriores dejarán de funcionar.',
  recoverByCodeIntro:
    'Escribe uno de los códigos de recuperación que guardaste. Crearás una nueva llave de acceso y se cerrarán todas tus demás sesiones. Después, elimina la llave que perdiste.',
  sendLink: 'Enviarme un enlace',
  recoveryCode: 'Código de recuperación',
  createNewPasskey: 'Crear una nueva llave de acceso',
  useCodeInstead: 'Usar un código de recuperación',
  useLinkInstead: 'Recibir un enlace por correo',

  offerCodes:
    'Un paso más evitará que te quedes sin acceso. Los códigos de recuperación te permiten volver a entrar si pierdes tu llave de acceso.',
  createCodes: 'Crear códigos de recuperación',
  skip: 'Ahora no',
  saveCodes: 'Guarda tus códigos de recuperación',
  keepCodes:
    'Cada código sirve una sola vez. Guárdalos en un lugar seguro, fuera de este dispositivo. No volverás a verlos.',
  copy: 'Copiar',
  codesCopied: 'Códigos copiados.',
  copyFailed: 'El navegador no lo ha permitido. Selecciona los códigos y cópialos tú.',
  download: 'Descargar',
  codesFileName: '{site}-codigos-de-recuperacion.txt',
  codesFileHeading: 'Códigos de recuperación de {site}. Cada código sirve una sola vez.',
  codesSaved: 'Ya los he guardado',
  codesLeft: 'Códigos sin usar: {count}',
  noCodes: 'No tienes códigos de recuperación.',
  replaceCodes: 'Crear códigos nuevos',
  confirmReplaceCodes: '¿Reemplazar tus códigos? Los que tienes ahora dejarán de funcionar.',
  replace: 'Reemplazar',

  offerTitle: 'Inicia sesión más rápido la próxima vez',
  offerAfterPassword:
    'Añade una llave de acceso e inicia sesión con tu huella, tu cara o el bloqueo de pantalla en lugar de tu contraseña.',
  offerAfterOtherDevice:
    'Has iniciado sesión con una llave de acceso de otro dispositivo. Añade una aquí y no necesitarás ese dispositivo la próxima vez.',
  offerAlreadyAdded: 'Este dispositivo ya tiene una llave de acceso para tu cuenta.',
  offerWarning:
    'Añade una llave de acceso solo en un dispositivo tuyo. Quien pueda desbloquearlo podrá entrar en tu cuenta.',

  noSessions: 'No tienes sesiones iniciadas con llave de acceso.',
  browserOnSystem: '{browser} en {system}',
  unknownDevice: 'Dispositivo desconocido',
  thisDevice: 'Este dispositivo',
  trustedDevice: 'Dispositivo de confianza',
  signedInSince: 'Sesión iniciada el {date}',
  trustedSince: 'De confianza desde el {date}',
  ipAddress: 'Dirección IP {ip}',
  endSession: 'Finalizar sesión',
  sessionEnded: 'Sesión finalizada.',
  endTrust: 'Dejar de confiar',
  trustEnded: 'Ese dispositivo ya no es de confianza.',
  olderSessions:
    'Hay sesiones más antiguas que esta lista no muestra. Al cerrar todas las demás sesiones, también se cierran esas.',
  endOtherSessions: 'Finalizar todas las demás sesiones',
  otherSessionsEnded: 'Se han finalizado todas las demás sesiones.',
  signOut: 'Cerrar sesión',
  signedOut: 'Has cerrado la sesión.',

  lockDown: 'Proteger mi cuenta',
  lockDownEffects: 'Si continúas, ocurre lo siguiente:',
  lockDownPasskeys: 'Se desactivan todas tus llaves de acceso, salvo la que conserves.',
  lockDownSessions:
    'Finalizan todas las sesiones con llave de acceso, incluida esta, y ningún dispositivo sigue siendo de confianza.',
  lockDownCodes: 'Los códigos de recuperación que tengas dejan de funcionar.',
  lockDownLeaves: 'Tu correo electrónico y tu contraseña, si tienes una, no cambian.',
  chooseKeptPasskey: 'Elige la llave de acceso que quieres conservar. Confirmarás con ella.',
  confirmLockDown: 'Proteger ahora',
  lockedDown: 'Tu cuenta está protegida. Esto es lo que debes hacer ahora.',
  probablyLockedDown:
    'Es probable que tu cuenta esté protegida, pero el servidor no lo ha confirmado. Tras iniciar sesión, comprueba que tus otras llaves de acceso estén desactivadas.',
  nextSignIn: 'Vuelve a iniciar sesión con la llave de acceso que conservaste.',
  nextPassword: 'Si también tienes una contraseña, cámbiala.',
  nextPasskeys: 'Revisa tus llaves de acceso. Activa las que aún tengas y elimina las demás.',
  nextCodes: 'Si usas códigos de recuperación, crea unos nuevos.',

  deleteLostTitle: 'Elimina la llave de acceso que perdiste',
  deleteLostIntro:
    'Tu nueva llave de acceso está lista. Hasta que elimines una anterior, quien la tenga podría iniciar sesión.',
  newCodesTitle: 'Reemplaza tus códigos de recuperación',
  offerNewCodes:
    'Quien haya tenido una de tus llaves de acceso podría conocer tus códigos de recuperación. Crea unos nuevos y los anteriores dejarán de funcionar.',

  passkeyNeeded: 'Para continuar, tu cuenta necesita una llave de acceso.',
  useNewPasskey: 'Úsala una vez ahora y podrás continuar.',
  otherBrowserTitle: 'Abre este enlace en tu navegador',
  otherBrowserHelp:
    'Puede que las llaves de acceso no funcionen en esta ventana. Copia el enlace y pégalo en un navegador como Safari o Chrome. No se lo pases a nadie.',
  copyLink: 'Copiar enlace',
  linkCopied: 'Enlace copiado.',
  useOtherBrowser: 'Usar otro navegador',
  recoveryDisablesOthers:
    'Al crearla, se desactivan tus otras llaves de acceso, se anulan tus códigos de recuperación y se cierran todas tus otras sesiones.',
  ownLogin: 'Iniciar sesión de otra forma',
  signingOut: 'Cerrando sesión…',
  notSignedOut:
    'El servidor no ha confirmado el cierre de sesión, así que puede que tu sesión siga abierta. Vuelve a cerrarla antes de dejar este dispositivo.',

  editEmail: 'Cambiar dirección de correo',
  newEmail: 'Nueva dirección de correo',
  sameEmail: 'Esta ya es tu dirección de correo.',
  emailChangeSent: 'Aún no ha cambiado nada. Para terminar, abre el enlace que hemos enviado a',
  useOtherPasskey: 'Usar otra llave de acceso',
  confirmEmailIntro:
    'Tu cuenta usará la dirección a la que hemos enviado este enlace. Puede que antes tengas que iniciar sesión.',
  confirmEmail: 'Confirmar nueva dirección',
  emailChanged: 'Tu dirección de correo ha cambiado',
  emailChangedHelp: 'A partir de ahora, tu cuenta usa esta dirección:',
  signInThenOpenLink: 'Inicia sesión primero y después vuelve a abrir el enlace.',
  lockDownEmail:
    'Tu dirección de correo es {email}. Si no es correcta, cámbiala después de proteger la cuenta.',
  nextEmail: 'Si {email} no es tu dirección de correo, cámbiala.',
  email_link_invalid:
    'Este enlace ha caducado, ya se ha usado o es de una cuenta distinta de la que tiene la sesión iniciada. Puedes pedir uno nuevo en la página de tu cuenta.',
  passkey_too_new:
    'Esta llave de acceso es demasiado reciente para eso. Usa una más antigua o espera a que tenga tres días.',
  passkeys_elsewhere:
    'Tu cuenta también tiene una llave de acceso para otro de nuestros sitios. Elimínala o desactívala allí primero.',

  deleteAccount: 'Eliminar mi cuenta',
  confirmDeleteAccount: '¿Eliminar la cuenta {email}?',
  deleteAccountEffects:
    'Se cerrarán todas tus sesiones y tus llaves de acceso dejarán de funcionar. Esto no se puede deshacer.',
  deleteAccountNow: 'Eliminar cuenta ahora',
  accountDeleted: 'Tu cuenta se ha eliminado.',
  probablyDeleted:
    'Es probable que tu cuenta se haya eliminado, pero el servidor no lo ha confirmado.',
  removeOldPasskey:
    'Si tu dispositivo o gestor de contraseñas aún muestra una llave de acceso de esta cuenta, puedes quitarla.',

  signUpCodeIntro:
    'O bien, para crear tu llave de acceso en este dispositivo, introduce el código de ese correo.',
  signUpCode: 'Código del correo',
  sign_up_code_invalid: 'Ese código es incorrecto o ya no funciona. Revísalo o pide otro correo.',

  mayBeRecovered:
    'Puede que tu nueva llave de acceso se guardara antes de que fallara la conexión. Intenta iniciar sesión con ella antes de usar otro código.',
  codesUnsaved:
    'Puede que se hayan creado códigos nuevos que no has guardado. En ese caso, los anteriores ya no funcionan. Por seguridad, crea códigos nuevos.',
  authenticator_failed:
    'Tu dispositivo o gestor de contraseñas ha indicado un problema. Desbloquéalo y vuelve a intentarlo, o usa otro.',

  failed: 'Algo ha salido mal. Vuelve a intentarlo.',
  refused: 'Esto no está permitido para esta cuenta o llave de acceso.',
  nameInvalid: 'No se puede usar ese nombre. Escribe otro o uno más corto.',
  cancelled: 'No se ha usado ninguna llave de acceso. Vuelve a intentarlo cuando quieras.',
  already_registered:
    'Este dispositivo ya tiene una llave de acceso para tu cuenta. Usa otro dispositivo o una llave de seguridad.',
  passkey_not_found:
    'Esta llave de acceso ya se había eliminado. Vuelve a intentarlo para ver la lista actual.',
  unsupported: 'Este navegador o dispositivo no puede usar llaves de acceso aquí. Prueba con otro.',
  wrong_domain: 'Las llaves de acceso no están configuradas para esta dirección web.',
  network: 'No se puede conectar con el servidor. Comprueba tu conexión y vuelve a intentarlo.',
  challenge_expired: 'Se ha agotado el tiempo. Vuelve a intentarlo.',
  unknown_credential:
    'Esta llave de acceso se ha eliminado. Usa otra o inicia sesión de otra forma.',
  credential_not_allowed:
    'Esta llave de acceso no se puede usar aquí. Usa otra o inicia sesión de otra forma.',
  passkey_disabled: 'Esta llave de acceso está desactivada.',
  counter_regressed:
    'Es posible que alguien haya copiado esta llave de acceso, por lo que se ha rechazado. Usa otra o inicia sesión de otra forma.',
  passkey_required: 'Para esto necesitas una de tus llaves de acceso, y ninguna está activa.',
  user_not_verified: 'Para esto debes verificar tu identidad con un PIN, tu huella o tu cara.',
  unauthenticated: 'Tu sesión ha finalizado. Vuelve a iniciar sesión.',
  user_inactive: 'Esta cuenta no está activa.',
  too_many_passkeys: 'Ya tienes el máximo de llaves de acceso permitido. Elimina una primero.',
  account_exists: 'Este correo ya tiene una cuenta.',
  last_passkey:
    'Es tu única llave de acceso activa y la necesitas para iniciar sesión. Añade otra primero.',
  recovery_code_invalid:
    'Ese código no corresponde a este correo o ya se ha usado. Revisa ambos o prueba con otro código.',
  recovery_codes_changed:
    'Tus códigos de recuperación han cambiado desde que se abrió esta página, así que no se ha reemplazado nada. Unos códigos nuevos anularían los actuales.',
  rate_limited: 'Demasiados intentos. Espera un minuto y vuelve a intentarlo.',
  validation_failed: 'Revisa lo que has escrito y vuelve a intentarlo.',
} satisfies Translation;
