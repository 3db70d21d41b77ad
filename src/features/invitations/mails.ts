import { defineMails } from '../mail/mail-text.js';

// It must suit a new user, and also one whom support helps back in.
export const INVITATION_MAILS = defineMails({
  invitation: {
    en: {
      subject: 'Create your passkey for {site}',
      body: 'You are invited to create a passkey for {email}. You will then sign in to {site} with your fingerprint, face or screen lock.\n\n{link}\n\nThe link works once, within {duration}. If you did not expect it, ignore this mail.',
      action: 'Create your passkey',
    },
    es: {
      subject: 'Crea tu llave de acceso para {site}',
      body: 'Te invitamos a crear una llave de acceso para {email}. Después iniciarás sesión en {site} con tu huella, tu cara o el bloqueo de pantalla.\n\n{link}\n\nEl enlace sirve una sola vez y caduca en {duration}. Si no lo esperabas, ignora este correo.',
      action: 'Crear tu llave de acceso',
    },
    pt: {
      subject: 'Crie sua chave de acesso para {site}',
      body: 'Você recebeu um convite para criar uma chave de acesso para {email}. Depois, você vai entrar em {site} com sua impressão digital, seu rosto ou o bloqueio de tela.\n\n{link}\n\nO link funciona uma única vez e expira em {duration}. Se você não o esperava, ignore este e-mail.',
      action: 'Criar sua chave de acesso',
    },
    fr: {
      subject: 'Créez votre clé d’accès pour {site}',
      body: 'Nous vous invitons à créer une clé d’accès pour {email}. Vous vous connecterez ensuite à {site} avec votre empreinte digitale, votre visage ou le verrouillage de l’écran.\n\n{link}\n\nLe lien ne sert qu’une fois et reste valable {duration}. Si vous ne l’attendiez pas, ignorez cet e-mail.',
      action: 'Créer votre clé d’accès',
    },
    de: {
      subject: 'Erstellen Sie Ihren Passkey für {site}',
      body: 'Sie sind eingeladen, einen Passkey für {email} zu erstellen. Danach melden Sie sich bei {site} per Fingerabdruck, Gesichtserkennung oder Displaysperre an.\n\n{link}\n\nDer Link funktioniert einmal und ist {duration} lang gültig. Wenn Sie ihn nicht erwartet haben, ignorieren Sie diese E-Mail.',
      action: 'Passkey erstellen',
    },
    it: {
      subject: 'Crea la tua passkey per {site}',
      body: 'Ti invitiamo a creare una passkey per {email}. Poi accederai a {site} con l’impronta, il volto o il blocco schermo.\n\n{link}\n\nIl link funziona una sola volta ed è valido per {duration}. Se non lo aspettavi, ignora questa email.',
      action: 'Crea la tua passkey',
    },
    nl: {
      subject: 'Maak je toegangssleutel voor {site}',
      body: 'Je bent uitgenodigd om een toegangssleutel te maken voor {email}. Daarna log je bij {site} in met je vingerafdruk, gezicht of schermvergrendeling.\n\n{link}\n\nDe link werkt één keer en is {duration} geldig. Verwachtte je deze e-mail niet, negeer hem dan.',
      action: 'Toegangssleutel maken',
    },
    ja: {
      subject: '{site} のパスキーを作成してください',
      body: '{email} のパスキー作成のご案内です。作成後は、指紋認証、顔認証、または画面ロックで {site} にログインできます。\n\n{link}\n\nリンクは1回限り有効で、有効期間は{duration}です。お心当たりがない場合は、このメールを無視してください。',
      action: 'パスキーを作成',
    },
    ko: {
      subject: '{site} 패스키를 만드세요',
      body: '{email} 계정의 패스키를 만들도록 초대되었습니다. 이후에는 지문, 얼굴 또는 화면 잠금으로 {site}에 로그인할 수 있습니다.\n\n{link}\n\n링크는 {duration} 동안 한 번만 사용할 수 있습니다. 예상하지 못한 메일이라면 무시하세요.',
      action: '패스키 만들기',
    },
    zh: {
      subject: '请创建您的 {site} 通行密钥',
      body: '邀请您为 {email} 创建通行密钥。之后，您即可通过指纹、面孔或屏幕锁定登录 {site}。\n\n{link}\n\n此链接只能使用一次，有效期为 {duration}。如果您不清楚为何收到此邮件，请忽略。',
      action: '创建通行密钥',
    },
    ru: {
      subject: 'Создайте ключ доступа для {site}',
      body: 'Приглашаем вас создать ключ доступа для {email}. После этого вы будете входить в аккаунт {site} по отпечатку пальца, лицу или коду разблокировки экрана.\n\n{link}\n\nСсылка одноразовая, срок её действия — {duration}. Если вы не ждали этого письма, проигнорируйте его.',
      action: 'Создать ключ доступа',
    },
    ar: {
      subject: 'أنشئ مفتاح المرور الخاص بك في {site}',
      body: 'ندعوك إلى إنشاء مفتاح مرور للعنوان {email}. بعد ذلك ستسجّل الدخول إلى {site} ببصمة إصبعك أو وجهك أو قفل الشاشة.\n\n{link}\n\nيعمل الرابط مرة واحدة، ومدة صلاحيته {duration}. إذا لم تكن تتوقع هذه الرسالة، فتجاهلها.',
      action: 'إنشاء مفتاح المرور',
    },
  },
});
