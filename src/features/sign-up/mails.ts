import { defineMails } from '../mail/mail-text.js';

export const SIGN_UP_MAILS = defineMails({
  sign_up: {
    en: {
      subject: 'Finish creating your {site} account',
      body: 'Open this link to create a passkey for {email}. You will then sign in to {site} with your fingerprint, face or screen lock.\n\n{link}\n\nThe link works once, within {duration}. If you did not ask for it, ignore this mail, and no account will be created.',
      action: 'Create your passkey',
      codeText:
        'Did you start on another device, or in an app? Then enter this code there instead. Do not give it to anyone, or enter it on any other site.\n\n{code}',
    },
    es: {
      subject: 'Termina de crear tu cuenta de {site}',
      body: 'Abre este enlace para crear una llave de acceso para {email}. Después iniciarás sesión en {site} con tu huella, tu cara o el bloqueo de pantalla.\n\n{link}\n\nEl enlace sirve una sola vez y caduca en {duration}. Si no lo has pedido, ignora este correo y no se creará ninguna cuenta.',
      action: 'Crear tu llave de acceso',
      codeText:
        '¿Empezaste en otro dispositivo o en una aplicación? En ese caso, introduce allí este código en lugar de abrir el enlace. No se lo des a nadie ni lo introduzcas en ningún otro sitio.\n\n{code}',
    },
    pt: {
      subject: 'Termine de criar sua conta em {site}',
      body: 'Abra este link para criar uma chave de acesso para {email}. Depois, você vai entrar em {site} com sua impressão digital, seu rosto ou o bloqueio de tela.\n\n{link}\n\nO link funciona uma única vez e expira em {duration}. Se você não o pediu, ignore este e-mail, e nenhuma conta será criada.',
      action: 'Criar sua chave de acesso',
      codeText:
        'Você começou em outro dispositivo ou em um aplicativo? Então digite este código lá, em vez de abrir o link. Não o informe a ninguém nem o digite em nenhum outro site.\n\n{code}',
    },
    fr: {
      subject: 'Terminez la création de votre compte {site}',
      body: 'Ouvrez ce lien pour créer une clé d’accès pour {email}. Vous vous connecterez ensuite à {site} avec votre empreinte digitale, votre visage ou le verrouillage de l’écran.\n\n{link}\n\nLe lien ne sert qu’une fois et reste valable {duration}. Si vous ne l’avez pas demandé, ignorez cet e-mail\u00a0: aucun compte ne sera créé.',
      action: 'Créer votre clé d’accès',
      codeText:
        'Vous avez commencé sur un autre appareil ou dans une application\u00a0? Saisissez-y plutôt ce code. Ne le communiquez à personne et ne le saisissez sur aucun autre site.\n\n{code}',
    },
    de: {
      subject: 'Schließen Sie Ihre Registrierung bei {site} ab',
      body: 'Öffnen Sie diesen Link, um einen Passkey für {email} zu erstellen. Danach melden Sie sich bei {site} per Fingerabdruck, Gesichtserkennung oder Displaysperre an.\n\n{link}\n\nDer Link funktioniert einmal und ist {duration} lang gültig. Wenn Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail. Dann wird kein Konto erstellt.',
      action: 'Passkey erstellen',
      codeText:
        'Haben Sie auf einem anderen Gerät oder in einer App begonnen? Dann geben Sie stattdessen dort diesen Code ein. Geben Sie ihn an niemanden weiter und auf keiner anderen Website ein.\n\n{code}',
    },
    it: {
      subject: 'Completa la creazione del tuo account {site}',
      body: 'Apri questo link per creare una passkey per {email}. Poi accederai a {site} con l’impronta, il volto o il blocco schermo.\n\n{link}\n\nIl link funziona una sola volta ed è valido per {duration}. Se non l’hai richiesto, ignora questa email e non verrà creato nessun account.',
      action: 'Crea la tua passkey',
      codeText:
        'Hai iniziato su un altro dispositivo o in un’app? Allora inserisci lì questo codice, invece di aprire il link. Non darlo a nessuno e non inserirlo in nessun altro sito.\n\n{code}',
    },
    nl: {
      subject: 'Rond je registratie bij {site} af',
      body: 'Open deze link om een toegangssleutel te maken voor {email}. Daarna log je bij {site} in met je vingerafdruk, gezicht of schermvergrendeling.\n\n{link}\n\nDe link werkt één keer en is {duration} geldig. Heb je er niet om gevraagd, negeer dan deze e-mail. Er wordt dan geen account gemaakt.',
      action: 'Toegangssleutel maken',
      codeText:
        'Ben je op een ander apparaat of in een app begonnen? Voer dan daar deze code in, in plaats van de link te openen. Geef de code aan niemand en voer hem op geen enkele andere site in.\n\n{code}',
    },
    ja: {
      subject: '{site} のアカウント作成を完了してください',
      body: '次のリンクを開いて、{email} のパスキーを作成してください。作成後は、指紋認証、顔認証、または画面ロックで {site} にログインできます。\n\n{link}\n\nリンクは1回限り有効で、有効期間は{duration}です。お心当たりがない場合は、このメールを無視してください。アカウントは作成されません。',
      action: 'パスキーを作成',
      codeText:
        '別のデバイスやアプリで登録を始めた場合は、リンクを開く代わりに、そちらで次のコードを入力してください。コードを他の人に教えたり、他のサイトで入力したりしないでください。\n\n{code}',
    },
    ko: {
      subject: '{site} 계정 만들기를 완료하세요',
      body: '아래 링크를 열어 {email} 계정의 패스키를 만드세요. 이후에는 지문, 얼굴 또는 화면 잠금으로 {site}에 로그인할 수 있습니다.\n\n{link}\n\n링크는 {duration} 동안 한 번만 사용할 수 있습니다. 요청한 적이 없다면 이 메일을 무시하세요. 계정은 생성되지 않습니다.',
      action: '패스키 만들기',
      codeText:
        '다른 기기나 앱에서 시작했나요? 그렇다면 링크를 여는 대신 그곳에 아래 코드를 입력하세요. 코드를 다른 사람에게 알려 주거나 다른 사이트에 입력하지 마세요.\n\n{code}',
    },
    zh: {
      subject: '请完成 {site} 账号的创建',
      body: '请打开以下链接，为 {email} 创建通行密钥。之后，您即可通过指纹、面孔或屏幕锁定登录 {site}。\n\n{link}\n\n此链接只能使用一次，有效期为 {duration}。如果这不是您本人的请求，请忽略此邮件，我们不会创建账号。',
      action: '创建通行密钥',
      codeText:
        '您是在其他设备或应用中开始注册的吗？如果是，请改为在那里输入以下验证码。请勿将其告诉任何人，也不要在任何其他网站上输入。\n\n{code}',
    },
    ru: {
      subject: 'Завершите создание аккаунта {site}',
      body: 'Откройте эту ссылку, чтобы создать ключ доступа для {email}. После этого вы будете входить в аккаунт {site} по отпечатку пальца, лицу или коду разблокировки экрана.\n\n{link}\n\nСсылка одноразовая, срок её действия — {duration}. Если вы её не запрашивали, проигнорируйте это письмо, и аккаунт не будет создан.',
      action: 'Создать ключ доступа',
      codeText:
        'Начали регистрацию на другом устройстве или в приложении? Тогда вместо перехода по ссылке введите там этот код. Никому его не сообщайте и не вводите на других сайтах.\n\n{code}',
    },
    ar: {
      subject: 'أكمل إنشاء حسابك في {site}',
      body: 'افتح هذا الرابط لإنشاء مفتاح مرور للعنوان {email}. بعد ذلك ستسجّل الدخول إلى {site} ببصمة إصبعك أو وجهك أو قفل الشاشة.\n\n{link}\n\nيعمل الرابط مرة واحدة، ومدة صلاحيته {duration}. إذا لم تطلبه، فتجاهل هذه الرسالة ولن يُنشأ أي حساب.',
      action: 'إنشاء مفتاح المرور',
      codeText:
        'هل بدأت على جهاز آخر أو في تطبيق؟ أدخل هذا الرمز هناك بدلًا من فتح الرابط. لا تعطه لأحد، ولا تدخله في أي موقع آخر.\n\n{code}',
    },
  },
  account_exists: {
    en: {
      subject: 'You already have an account at {site}',
      body: 'Hello,\n\nSomeone tried to sign up at {site} with {email}, but this address already has an account. Nothing has changed.\n\nIf that was you, sign in instead. If it was not, you can ignore this mail.\n\nYou can sign in here:\n{loginUrl}',
    },
    es: {
      subject: 'Ya tienes una cuenta en {site}',
      body: 'Hola:\n\nAlguien ha intentado registrarse en {site} con {email}, pero esta dirección ya tiene una cuenta. No ha cambiado nada.\n\nSi has sido tú, inicia sesión. Si no, puedes ignorar este correo.\n\nPuedes iniciar sesión aquí:\n{loginUrl}',
    },
    pt: {
      subject: 'Você já tem uma conta em {site}',
      body: 'Olá.\n\nAlguém tentou se cadastrar em {site} com {email}, mas este endereço já tem uma conta. Nada foi alterado.\n\nSe foi você, basta entrar na sua conta. Se não foi, pode ignorar este e-mail.\n\nVocê pode entrar aqui:\n{loginUrl}',
    },
    fr: {
      subject: 'Vous avez déjà un compte {site}',
      body: 'Bonjour,\n\nQuelqu’un a essayé de s’inscrire sur {site} avec {email}, mais un compte existe déjà pour cette adresse. Rien n’a été modifié.\n\nSi c’était vous, connectez-vous. Sinon, vous pouvez ignorer cet e-mail.\n\nVous pouvez vous connecter ici\u00a0:\n{loginUrl}',
    },
    de: {
      subject: 'Sie haben bereits ein Konto bei {site}',
      body: 'Guten Tag,\n\njemand hat versucht, sich mit {email} bei {site} zu registrieren. Zu dieser Adresse gibt es aber bereits ein Konto. Es wurde nichts geändert.\n\nWenn Sie das waren, melden Sie sich stattdessen an. Wenn nicht, können Sie diese E-Mail ignorieren.\n\nHier können Sie sich anmelden:\n{loginUrl}',
    },
    it: {
      subject: 'Hai già un account su {site}',
      body: 'Ciao,\n\nqualcuno ha provato a registrarsi su {site} con {email}, ma esiste già un account con questo indirizzo. Non è cambiato nulla.\n\nSe eri tu, accedi al tuo account. Altrimenti puoi ignorare questa email.\n\nPuoi accedere qui:\n{loginUrl}',
    },
    nl: {
      subject: 'Je hebt al een account bij {site}',
      body: 'Hallo,\n\nIemand heeft geprobeerd zich met {email} bij {site} te registreren, maar er bestaat al een account met dit adres. Er is niets gewijzigd.\n\nWas jij dit, log dan in. Zo niet, dan kun je deze e-mail negeren.\n\nHier kun je inloggen:\n{loginUrl}',
    },
    ja: {
      subject: '{site} のアカウントはすでに登録されています',
      body: 'お客様\n\n{email} で {site} への登録が試みられましたが、このアドレスのアカウントはすでに存在します。変更は行われていません。\n\nご自身の操作であれば、ログインしてください。お心当たりがない場合は、このメールを無視してかまいません。\n\n次のページからログインできます。\n{loginUrl}',
    },
    ko: {
      subject: '이미 {site} 계정이 있습니다',
      body: '안녕하세요.\n\n누군가 {email} 주소로 {site}에 가입하려고 했지만 이 주소로 등록된 계정이 이미 있습니다. 변경된 내용은 없습니다.\n\n본인이었다면 로그인하세요. 본인이 아니라면 이 메일을 무시해도 됩니다.\n\n다음 페이지에서 로그인할 수 있습니다.\n{loginUrl}',
    },
    zh: {
      subject: '您已有 {site} 账号',
      body: '您好：\n\n有人尝试使用 {email} 注册 {site}，但此地址已注册账号。您的账号没有任何变化。\n\n如果是您本人，请直接登录。如果不是，可以忽略此邮件。\n\n您可以在以下页面登录：\n{loginUrl}',
    },
    ru: {
      subject: 'У вас уже есть аккаунт {site}',
      body: 'Здравствуйте!\n\nКто-то пытался создать аккаунт {site} с адресом {email}, но аккаунт с этим адресом уже существует. Ничего не изменилось.\n\nЕсли это были вы, просто войдите. Если нет, можете проигнорировать это письмо.\n\nВойти можно здесь:\n{loginUrl}',
    },
    ar: {
      subject: 'لديك حساب في {site} بالفعل',
      body: 'مرحبًا،\n\nحاول شخص ما إنشاء حساب في {site} بالعنوان {email}، لكن لهذا العنوان حسابًا بالفعل. لم يتغير شيء.\n\nإذا كنت أنت من حاول، فسجّل الدخول بدلًا من ذلك. وإلا فيمكنك تجاهل هذه الرسالة.\n\nيمكنك تسجيل الدخول هنا:\n{loginUrl}',
    },
  },
});
