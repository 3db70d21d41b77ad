import { defineMails } from '../mail/mail-text.js';
import { PHRASES } from '../mail/phrases.js';

// No mail names the account's other address. The holder typed that, and so could send their own words to anyone.
export const CHANGE_EMAIL_MAILS = defineMails({
  email_change: {
    en: {
      subject: 'Confirm your new email address for {site}',
      body: 'Open this link to make {email} the address of your {site} account.\n\n{link}\n\nThe link works once, within {duration}, and only for someone who can sign in to that account. If you did not ask for it, ignore this mail, and nothing will change.',
      action: 'Confirm this address',
    },
    es: {
      subject: 'Confirma tu nueva dirección de correo para {site}',
      body: 'Abre este enlace para que {email} sea la dirección de tu cuenta de {site}.\n\n{link}\n\nEl enlace sirve una sola vez, caduca en {duration} y solo funciona para quien pueda iniciar sesión en esa cuenta. Si no lo has pedido, ignora este correo y no cambiará nada.',
      action: 'Confirmar esta dirección',
    },
    pt: {
      subject: 'Confirme seu novo endereço de e-mail em {site}',
      body: 'Abra este link para tornar {email} o endereço da sua conta em {site}.\n\n{link}\n\nO link funciona uma única vez, expira em {duration} e só serve para quem consegue entrar nessa conta. Se você não o pediu, ignore este e-mail, e nada será alterado.',
      action: 'Confirmar este endereço',
    },
    fr: {
      subject: 'Confirmez votre nouvelle adresse e-mail pour {site}',
      body: 'Ouvrez ce lien pour faire de {email} l’adresse de votre compte {site}.\n\n{link}\n\nLe lien ne sert qu’une fois, reste valable {duration} et ne fonctionne que pour une personne pouvant se connecter à ce compte. Si vous ne l’avez pas demandé, ignorez cet e-mail\u00a0: rien ne sera modifié.',
      action: 'Confirmer cette adresse',
    },
    de: {
      subject: 'Bestätigen Sie Ihre neue E-Mail-Adresse für {site}',
      body: 'Öffnen Sie diesen Link, um {email} als Adresse Ihres Kontos bei {site} festzulegen.\n\n{link}\n\nDer Link ist {duration} lang gültig, funktioniert einmal und nur für jemanden, der sich bei diesem Konto anmelden kann. Wenn Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail. Dann ändert sich nichts.',
      action: 'Diese Adresse bestätigen',
    },
    it: {
      subject: 'Conferma il tuo nuovo indirizzo email per {site}',
      body: 'Apri questo link per impostare {email} come indirizzo del tuo account {site}.\n\n{link}\n\nIl link è valido per {duration}, funziona una sola volta e solo per chi può accedere a quell’account. Se non l’hai richiesto, ignora questa email e non cambierà nulla.',
      action: 'Conferma questo indirizzo',
    },
    nl: {
      subject: 'Bevestig je nieuwe e-mailadres voor {site}',
      body: 'Open deze link om {email} in te stellen als het adres van je account bij {site}.\n\n{link}\n\nDe link is {duration} geldig, werkt één keer en alleen voor iemand die op dat account kan inloggen. Heb je er niet om gevraagd, negeer dan deze e-mail. Er verandert dan niets.',
      action: 'Dit adres bevestigen',
    },
    ja: {
      subject: '{site} の新しいメールアドレスを確認してください',
      body: '次のリンクを開いて、{email} を {site} のアカウントのメールアドレスに設定してください。\n\n{link}\n\nリンクは1回限り有効で、有効期間は{duration}です。そのアカウントにログインできる方のみ使用できます。お心当たりがない場合は、このメールを無視してください。何も変更されません。',
      action: 'このアドレスを確認',
    },
    ko: {
      subject: '{site}의 새 이메일 주소를 확인하세요',
      body: '아래 링크를 열어 {email} 주소를 {site} 계정의 이메일 주소로 설정하세요.\n\n{link}\n\n링크는 해당 계정에 로그인할 수 있는 사람만 {duration} 동안 한 번 사용할 수 있습니다. 요청한 적이 없다면 이 메일을 무시하세요. 아무것도 변경되지 않습니다.',
      action: '이 주소 확인',
    },
    zh: {
      subject: '请确认您在 {site} 的新邮箱地址',
      body: '请打开以下链接，将 {email} 设为您的 {site} 账号的邮箱地址。\n\n{link}\n\n此链接只能使用一次，有效期为 {duration}，且只有能登录该账号的人才能使用。如果这不是您本人的请求，请忽略此邮件，不会有任何变化。',
      action: '确认此地址',
    },
    ru: {
      subject: 'Подтвердите новый адрес электронной почты для {site}',
      body: 'Откройте эту ссылку, чтобы сделать {email} адресом вашего аккаунта {site}.\n\n{link}\n\nСсылка одноразовая, срок её действия — {duration}. Она сработает только у того, кто может войти в этот аккаунт. Если вы её не запрашивали, проигнорируйте это письмо, и ничего не изменится.',
      action: 'Подтвердить этот адрес',
    },
    ar: {
      subject: 'أكّد عنوان بريدك الإلكتروني الجديد في {site}',
      body: 'افتح هذا الرابط لجعل {email} عنوان حسابك في {site}.\n\n{link}\n\nيعمل الرابط مرة واحدة، ومدة صلاحيته {duration}، ولا يعمل إلا لمن يمكنه تسجيل الدخول إلى ذلك الحساب. إذا لم تطلبه، فتجاهل هذه الرسالة ولن يتغير شيء.',
      action: 'تأكيد هذا العنوان',
    },
  },
  email_in_use: {
    en: {
      subject: 'This address already has an account at {site}',
      body: 'Hello,\n\nSomeone asked to make {email} the address of an account at {site}, but this address already has an account. Nothing has changed.\n\nIf that was you, choose another address. If it was not, you can ignore this mail.',
    },
    es: {
      subject: 'Esta dirección ya tiene una cuenta en {site}',
      body: 'Hola:\n\nAlguien ha pedido usar {email} como dirección de una cuenta de {site}, pero esta dirección ya tiene una cuenta. No ha cambiado nada.\n\nSi has sido tú, elige otra dirección. Si no, puedes ignorar este correo.',
    },
    pt: {
      subject: 'Este endereço já tem uma conta em {site}',
      body: 'Olá.\n\nAlguém pediu para usar {email} como endereço de uma conta em {site}, mas este endereço já tem uma conta. Nada foi alterado.\n\nSe foi você, escolha outro endereço. Se não foi, pode ignorar este e-mail.',
    },
    fr: {
      subject: 'Un compte {site} existe déjà pour cette adresse',
      body: 'Bonjour,\n\nQuelqu’un a demandé à utiliser {email} comme adresse d’un compte {site}, mais un compte existe déjà pour cette adresse. Rien n’a été modifié.\n\nSi c’était vous, choisissez une autre adresse. Sinon, vous pouvez ignorer cet e-mail.',
    },
    de: {
      subject: 'Zu dieser Adresse gibt es bereits ein Konto bei {site}',
      body: 'Guten Tag,\n\njemand wollte {email} als Adresse eines Kontos bei {site} festlegen. Zu dieser Adresse gibt es aber bereits ein Konto. Es wurde nichts geändert.\n\nWenn Sie das waren, wählen Sie eine andere Adresse. Wenn nicht, können Sie diese E-Mail ignorieren.',
    },
    it: {
      subject: 'Esiste già un account su {site} con questo indirizzo',
      body: 'Ciao,\n\nqualcuno ha chiesto di usare {email} come indirizzo di un account su {site}, ma esiste già un account con questo indirizzo. Non è cambiato nulla.\n\nSe eri tu, scegli un altro indirizzo. Altrimenti puoi ignorare questa email.',
    },
    nl: {
      subject: 'Er bestaat al een account bij {site} met dit adres',
      body: 'Hallo,\n\nIemand heeft gevraagd om {email} in te stellen als het adres van een account bij {site}, maar er bestaat al een account met dit adres. Er is niets gewijzigd.\n\nWas jij dit, kies dan een ander adres. Zo niet, dan kun je deze e-mail negeren.',
    },
    ja: {
      subject: 'このアドレスはすでに {site} に登録されています',
      body: 'お客様\n\n{site} のアカウントのメールアドレスを {email} に変更するリクエストがありましたが、このアドレスのアカウントはすでに存在します。変更は行われていません。\n\nご自身の操作であれば、別のアドレスを指定してください。お心当たりがない場合は、このメールを無視してかまいません。',
    },
    ko: {
      subject: '이 주소로 등록된 {site} 계정이 이미 있습니다',
      body: '안녕하세요.\n\n누군가 {email} 주소를 {site} 계정의 이메일 주소로 설정하려고 했지만 이 주소로 등록된 계정이 이미 있습니다. 변경된 내용은 없습니다.\n\n본인이었다면 다른 주소를 선택하세요. 본인이 아니라면 이 메일을 무시해도 됩니다.',
    },
    zh: {
      subject: '此地址已注册 {site} 账号',
      body: '您好：\n\n有人请求将 {email} 设为某个 {site} 账号的邮箱地址，但此地址已注册账号。您的账号没有任何变化。\n\n如果是您本人，请选择其他地址。如果不是，可以忽略此邮件。',
    },
    ru: {
      subject: 'Аккаунт {site} с этим адресом уже существует',
      body: 'Здравствуйте!\n\nКто-то хотел сделать {email} адресом аккаунта {site}, но аккаунт с этим адресом уже существует. Ничего не изменилось.\n\nЕсли это были вы, выберите другой адрес. Если нет, можете проигнорировать это письмо.',
    },
    ar: {
      subject: 'لهذا العنوان حساب في {site} بالفعل',
      body: 'مرحبًا،\n\nطلب شخص ما جعل {email} عنوانًا لحساب في {site}، لكن لهذا العنوان حسابًا بالفعل. لم يتغير شيء.\n\nإذا كنت أنت من طلب ذلك، فاختر عنوانًا آخر. وإلا فيمكنك تجاهل هذه الرسالة.',
    },
  },
  email_change_requested: {
    en: {
      subject: 'Someone asked to change your email address at {site}',
      body: `Hello,\n\nSomeone who is signed in to your account has asked to change its email address. Nothing changes until the new address is confirmed.\n\n${PHRASES.en.details}\n\n${PHRASES.en.notYou}`,
    },
    es: {
      subject: 'Alguien ha pedido cambiar tu dirección de correo en {site}',
      body: `Hola:\n\nAlguien que ha iniciado sesión en tu cuenta ha pedido cambiar la dirección de correo. No cambiará nada hasta que se confirme la nueva dirección.\n\n${PHRASES.es.details}\n\n${PHRASES.es.notYou}`,
    },
    pt: {
      subject: 'Alguém pediu para alterar seu endereço de e-mail em {site}',
      body: `Olá.\n\nAlguém que entrou na sua conta pediu para alterar o endereço de e-mail dela. Nada muda até que o novo endereço seja confirmado.\n\n${PHRASES.pt.details}\n\n${PHRASES.pt.notYou}`,
    },
    fr: {
      subject: 'Quelqu’un a demandé à modifier votre adresse e-mail sur {site}',
      body: `Bonjour,\n\nUne personne connectée à votre compte a demandé à en modifier l’adresse e-mail. Rien ne change tant que la nouvelle adresse n’est pas confirmée.\n\n${PHRASES.fr.details}\n\n${PHRASES.fr.notYou}`,
    },
    de: {
      subject: 'Jemand möchte Ihre E-Mail-Adresse bei {site} ändern',
      body: `Guten Tag,\n\njemand, der bei Ihrem Konto angemeldet ist, möchte dessen E-Mail-Adresse ändern. Solange die neue Adresse nicht bestätigt ist, ändert sich nichts.\n\n${PHRASES.de.details}\n\n${PHRASES.de.notYou}`,
    },
    it: {
      subject: 'Qualcuno ha chiesto di cambiare il tuo indirizzo email su {site}',
      body: `Ciao,\n\nqualcuno che ha effettuato l’accesso al tuo account ha chiesto di cambiarne l’indirizzo email. Non cambia nulla finché il nuovo indirizzo non viene confermato.\n\n${PHRASES.it.details}\n\n${PHRASES.it.notYou}`,
    },
    nl: {
      subject: 'Iemand heeft gevraagd om je e-mailadres bij {site} te wijzigen',
      body: `Hallo,\n\nIemand die op je account is ingelogd, heeft gevraagd om het e-mailadres te wijzigen. Er verandert niets totdat het nieuwe adres is bevestigd.\n\n${PHRASES.nl.details}\n\n${PHRASES.nl.notYou}`,
    },
    ja: {
      subject: '{site} のメールアドレスの変更がリクエストされました',
      body: `お客様\n\nお客様のアカウントにログインしている人から、メールアドレスの変更がリクエストされました。新しいアドレスが確認されるまで、変更は行われません。\n\n${PHRASES.ja.details}\n\n${PHRASES.ja.notYou}`,
    },
    ko: {
      subject: '{site} 계정의 이메일 주소 변경이 요청되었습니다',
      body: `안녕하세요.\n\n계정에 로그인한 누군가가 이메일 주소 변경을 요청했습니다. 새 주소가 확인될 때까지는 아무것도 변경되지 않습니다.\n\n${PHRASES.ko.details}\n\n${PHRASES.ko.notYou}`,
    },
    zh: {
      subject: '有人请求更改您在 {site} 的邮箱地址',
      body: `您好：\n\n有人在登录您的账号后请求更改邮箱地址。在新地址得到确认之前，不会有任何变化。\n\n${PHRASES.zh.details}\n\n${PHRASES.zh.notYou}`,
    },
    ru: {
      subject: 'Кто-то запросил смену адреса электронной почты в вашем аккаунте {site}',
      body: `Здравствуйте!\n\nКто-то, кто вошёл в ваш аккаунт, запросил смену адреса электронной почты. Пока новый адрес не подтверждён, ничего не изменится.\n\n${PHRASES.ru.details}\n\n${PHRASES.ru.notYou}`,
    },
    ar: {
      subject: 'طلب شخص ما تغيير عنوان بريدك الإلكتروني في {site}',
      body: `مرحبًا،\n\nطلب شخص سجّل الدخول إلى حسابك تغيير عنوان البريد الإلكتروني للحساب. لن يتغير شيء حتى يتم تأكيد العنوان الجديد.\n\n${PHRASES.ar.details}\n\n${PHRASES.ar.notYou}`,
    },
  },
  email_changed: {
    en: {
      subject: 'The email address of your {site} account has changed',
      body: `Hello,\n\nYour account has a new email address. Mails about it will no longer come to {email}.\n\n${PHRASES.en.time}\n\nIf this was not you, sign in to {site} with your passkey now. Lock your account down, and then change the address back. If you cannot sign in, contact us.\n\nTo lock it down, choose “Something looks wrong?” on this page:\n{manageUrl}`,
    },
    es: {
      subject: 'La dirección de correo de tu cuenta de {site} ha cambiado',
      body: `Hola:\n\nTu cuenta tiene una nueva dirección de correo. Los correos sobre tu cuenta ya no llegarán a {email}.\n\n${PHRASES.es.time}\n\nSi no has sido tú, inicia sesión en {site} ahora con tu llave de acceso. Protege tu cuenta y después vuelve a poner la dirección anterior. Si no puedes iniciar sesión, ponte en contacto con nosotros.\n\nPara protegerla, elige «¿Algo no va bien?» en esta página:\n{manageUrl}`,
    },
    pt: {
      subject: 'O endereço de e-mail da sua conta em {site} foi alterado',
      body: `Olá.\n\nSua conta tem um novo endereço de e-mail. As mensagens sobre ela não serão mais enviadas para {email}.\n\n${PHRASES.pt.time}\n\nSe não foi você, entre em {site} agora com sua chave de acesso. Proteja sua conta e, depois, volte ao endereço anterior. Se não conseguir entrar, fale conosco.\n\nPara protegê-la, escolha “Algo parece errado?” nesta página:\n{manageUrl}`,
    },
    fr: {
      subject: 'L’adresse e-mail de votre compte {site} a été modifiée',
      body: `Bonjour,\n\nVotre compte a une nouvelle adresse e-mail. Les e-mails le concernant ne seront plus envoyés à {email}.\n\n${PHRASES.fr.time}\n\nSi ce n’était pas vous, connectez-vous immédiatement à {site} avec votre clé d’accès. Sécurisez votre compte, puis rétablissez l’ancienne adresse. Si vous ne pouvez pas vous connecter, contactez-nous.\n\nPour le sécuriser, choisissez «\u00a0Quelque chose vous semble anormal\u00a0?\u00a0» sur cette page\u00a0:\n{manageUrl}`,
    },
    de: {
      subject: 'Die E-Mail-Adresse Ihres Kontos bei {site} wurde geändert',
      body: `Guten Tag,\n\nIhr Konto hat eine neue E-Mail-Adresse. E-Mails zu Ihrem Konto gehen nicht mehr an {email}.\n\n${PHRASES.de.time}\n\nWenn Sie das nicht waren, melden Sie sich sofort mit Ihrem Passkey bei {site} an. Sichern Sie Ihr Konto ab und tragen Sie danach wieder die bisherige Adresse ein. Wenn Sie sich nicht anmelden können, kontaktieren Sie uns.\n\nUm Ihr Konto abzusichern, wählen Sie auf dieser Seite „Etwas stimmt nicht?“:\n{manageUrl}`,
    },
    it: {
      subject: 'L’indirizzo email del tuo account {site} è cambiato',
      body: `Ciao,\n\nil tuo account ha un nuovo indirizzo email. Le email che lo riguardano non arriveranno più a {email}.\n\n${PHRASES.it.time}\n\nSe non riconosci questa attività, accedi subito a {site} con la tua passkey. Metti in sicurezza il tuo account, poi ripristina l’indirizzo precedente. Se non riesci ad accedere, contattaci.\n\nPer metterlo in sicurezza, scegli “Qualcosa non va?” in questa pagina:\n{manageUrl}`,
    },
    nl: {
      subject: 'Het e-mailadres van je account bij {site} is gewijzigd',
      body: `Hallo,\n\nJe account heeft een nieuw e-mailadres. E-mails over je account gaan niet meer naar {email}.\n\n${PHRASES.nl.time}\n\nWas jij dit niet? Log dan meteen met je toegangssleutel in bij {site}. Beveilig je account en zet daarna het oude adres terug. Kun je niet inloggen, neem dan contact met ons op.\n\nKies ‘Klopt er iets niet?’ op deze pagina om je account te beveiligen:\n{manageUrl}`,
    },
    ja: {
      subject: '{site} のアカウントのメールアドレスが変更されました',
      body: `お客様\n\nアカウントのメールアドレスが変更されました。今後、アカウントに関するメールは {email} には届きません。\n\n${PHRASES.ja.time}\n\nお心当たりがない場合は、今すぐパスキーで {site} にログインしてください。アカウントを保護してから、アドレスを元に戻してください。ログインできない場合は、お問い合わせください。\n\nアカウントを保護するには、次のページで「不審な点がある場合」を選んでください。\n{manageUrl}`,
    },
    ko: {
      subject: '{site} 계정의 이메일 주소가 변경되었습니다',
      body: `안녕하세요.\n\n계정의 이메일 주소가 변경되었습니다. 계정 관련 메일은 더 이상 {email} 주소로 발송되지 않습니다.\n\n${PHRASES.ko.time}\n\n본인이 한 일이 아니라면 지금 바로 패스키로 {site}에 로그인하세요. 계정을 보호한 뒤 주소를 원래대로 변경하세요. 로그인할 수 없다면 문의해 주세요.\n\n계정을 보호하려면 다음 페이지에서 ‘의심스러운 점이 있나요?’를 선택하세요.\n{manageUrl}`,
    },
    zh: {
      subject: '您的 {site} 账号的邮箱地址已更改',
      body: `您好：\n\n您的账号已改用新的邮箱地址。与账号有关的邮件将不再发送到 {email}。\n\n${PHRASES.zh.time}\n\n如果这不是您本人的操作，请立即使用通行密钥登录 {site}。请先保护账号，再改回原来的地址。如果无法登录，请联系我们。\n\n如需保护账号，请在以下页面选择“发现异常？”：\n{manageUrl}`,
    },
    ru: {
      subject: 'Адрес электронной почты вашего аккаунта {site} изменён',
      body: `Здравствуйте!\n\nУ вашего аккаунта новый адрес электронной почты. Письма об аккаунте больше не будут приходить на {email}.\n\n${PHRASES.ru.time}\n\nЕсли это были не вы, немедленно войдите в аккаунт {site} с ключом доступа. Защитите аккаунт, а затем верните прежний адрес. Если войти не удаётся, свяжитесь с нами.\n\nЧтобы защитить аккаунт, выберите «Что-то не так?» на этой странице:\n{manageUrl}`,
    },
    ar: {
      subject: 'تم تغيير عنوان البريد الإلكتروني لحسابك في {site}',
      body: `مرحبًا،\n\nأصبح لحسابك عنوان بريد إلكتروني جديد. لن تصل الرسائل المتعلقة به إلى {email} بعد الآن.\n\n${PHRASES.ar.time}\n\nإذا لم تكن أنت من فعل ذلك، فسجّل الدخول إلى {site} بمفتاح مرورك الآن. أمّن حسابك، ثم أعد العنوان السابق. وإذا تعذّر عليك تسجيل الدخول، فتواصل معنا.\n\nلتأمين حسابك، اختر «هل تلاحظ أمرًا مريبًا؟» في هذه الصفحة:\n{manageUrl}`,
    },
  },
  recovery_delayed: {
    en: {
      subject: 'You cannot recover your {site} account by email yet',
      body: 'Hello,\n\nSomeone asked for a link to recover the account of {email}. Its email address was changed a short time ago, so for your safety we cannot send one yet.\n\nYou can ask again from this time on: {time}\n\nUntil then, sign in with a passkey, or use a recovery code if you have one. If you did not ask for a link, you can ignore this mail.',
    },
    es: {
      subject: 'Aún no puedes recuperar tu cuenta de {site} por correo',
      body: 'Hola:\n\nAlguien ha pedido un enlace para recuperar la cuenta de {email}. Su dirección de correo se cambió hace poco, así que, por tu seguridad, aún no podemos enviarlo.\n\nPuedes volver a pedirlo a partir de este momento: {time}\n\nHasta entonces, inicia sesión con una llave de acceso o usa un código de recuperación, si tienes alguno. Si no has pedido ningún enlace, puedes ignorar este correo.',
    },
    pt: {
      subject: 'Você ainda não pode recuperar sua conta em {site} por e-mail',
      body: 'Olá.\n\nAlguém pediu um link para recuperar a conta de {email}. O endereço de e-mail dela foi alterado há pouco tempo, por isso, para sua segurança, ainda não podemos enviar o link.\n\nVocê pode pedir de novo a partir deste momento: {time}\n\nAté lá, entre com uma chave de acesso ou use um código de recuperação, se tiver. Se você não pediu um link, pode ignorar este e-mail.',
    },
    fr: {
      subject: 'Vous ne pouvez pas encore récupérer votre compte {site} par e-mail',
      body: 'Bonjour,\n\nQuelqu’un a demandé un lien pour récupérer le compte de {email}. L’adresse e-mail de ce compte a été modifiée récemment. Pour votre sécurité, nous ne pouvons donc pas encore envoyer de lien.\n\nVous pourrez refaire la demande à partir de cette date\u00a0: {time}\n\nD’ici là, connectez-vous avec une clé d’accès ou utilisez un code de récupération, si vous en avez un. Si vous n’avez pas demandé de lien, vous pouvez ignorer cet e-mail.',
    },
    de: {
      subject: 'Sie können Ihr Konto bei {site} noch nicht per E-Mail wiederherstellen',
      body: 'Guten Tag,\n\njemand hat einen Link angefordert, um das Konto von {email} wiederherzustellen. Die E-Mail-Adresse des Kontos wurde vor Kurzem geändert. Zu Ihrer Sicherheit können wir deshalb noch keinen Link senden.\n\nAb diesem Zeitpunkt können Sie ihn erneut anfordern: {time}\n\nMelden Sie sich bis dahin mit einem Passkey an oder verwenden Sie einen Wiederherstellungscode, falls Sie einen haben. Wenn Sie keinen Link angefordert haben, können Sie diese E-Mail ignorieren.',
    },
    it: {
      subject: 'Non puoi ancora recuperare il tuo account {site} via email',
      body: 'Ciao,\n\nqualcuno ha richiesto un link per recuperare l’account di {email}. L’indirizzo email dell’account è stato cambiato da poco, quindi per la tua sicurezza non possiamo ancora inviare il link.\n\nPuoi richiederlo di nuovo a partire da questo momento: {time}\n\nFino ad allora, accedi con una passkey o usa un codice di recupero, se ne hai uno. Se non hai richiesto un link, puoi ignorare questa email.',
    },
    nl: {
      subject: 'Je kunt je account bij {site} nog niet per e-mail herstellen',
      body: 'Hallo,\n\nIemand heeft een link aangevraagd om het account van {email} te herstellen. Het e-mailadres van dit account is kort geleden gewijzigd. Voor je veiligheid kunnen we daarom nog geen link sturen.\n\nVanaf dit tijdstip kun je er opnieuw om vragen: {time}\n\nLog tot die tijd in met een toegangssleutel, of gebruik een herstelcode als je die hebt. Heb je niet om een link gevraagd, dan kun je deze e-mail negeren.',
    },
    ja: {
      subject: '{site} のアカウントはまだメールで復旧できません',
      body: 'お客様\n\n{email} のアカウントを復旧するためのリンクがリクエストされました。このアカウントのメールアドレスは最近変更されたため、安全上の理由から、まだリンクをお送りできません。\n\n次の日時以降に、もう一度リクエストできます: {time}\n\nそれまでは、パスキーでログインするか、リカバリーコードをお持ちの場合はそちらをお使いください。お心当たりがない場合は、このメールを無視してかまいません。',
    },
    ko: {
      subject: '아직 이메일로 {site} 계정을 복구할 수 없습니다',
      body: '안녕하세요.\n\n누군가 {email} 계정의 복구 링크를 요청했습니다. 이 계정의 이메일 주소가 최근에 변경되어 보안을 위해 아직 링크를 보내 드릴 수 없습니다.\n\n다시 요청할 수 있는 시간: {time} 이후\n\n그때까지는 패스키로 로그인하거나, 복구 코드가 있다면 복구 코드를 사용하세요. 링크를 요청한 적이 없다면 이 메일을 무시해도 됩니다.',
    },
    zh: {
      subject: '暂时无法通过邮件恢复您的 {site} 账号',
      body: '您好：\n\n有人请求获取用于恢复 {email} 账号的链接。该账号的邮箱地址不久前刚更改过，为了您的安全，我们暂时无法发送链接。\n\n您可以在此时间之后再次请求：{time}\n\n在此之前，请使用通行密钥登录，或使用恢复码（如有）。如果这不是您本人的请求，可以忽略此邮件。',
    },
    ru: {
      subject: 'Восстановить аккаунт {site} по электронной почте пока нельзя',
      body: 'Здравствуйте!\n\nКто-то запросил ссылку для восстановления аккаунта {email}. Адрес электронной почты этого аккаунта недавно изменился, поэтому ради вашей безопасности мы пока не можем её отправить.\n\nПовторить запрос можно начиная с этого времени: {time}\n\nА пока войдите с ключом доступа или используйте код восстановления, если он у вас есть. Если вы не запрашивали ссылку, можете проигнорировать это письмо.',
    },
    ar: {
      subject: 'لا يمكنك بعد استرداد حسابك في {site} بالبريد الإلكتروني',
      body: 'مرحبًا،\n\nطلب شخص ما رابطًا لاسترداد حساب {email}. تم تغيير عنوان البريد الإلكتروني لهذا الحساب قبل وقت قصير، ولذلك لا يمكننا إرسال رابط الآن حفاظًا على أمانك.\n\nيمكنك طلبه مجددًا ابتداءً من هذا الوقت: {time}\n\nحتى ذلك الحين، سجّل الدخول بمفتاح مرور، أو استخدم رمز استرداد إن كان لديك. إذا لم تطلب رابطًا، فيمكنك تجاهل هذه الرسالة.',
    },
  },
});
