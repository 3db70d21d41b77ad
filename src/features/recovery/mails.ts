import { defineMails } from '../mail/mail-text.js';
import { PHRASES } from '../mail/phrases.js';

export const RECOVERY_MAILS = defineMails({
  recovery: {
    en: {
      subject: 'Get back into your {site} account',
      body: 'Hello,\n\nOpen this link to create a new passkey for {site}. That signs you out everywhere else, disables your other passkeys, and cancels any recovery codes.\n\n{link}\n\nThe link works once, within {duration}. Do not pass it on. If you did not ask for it, ignore this mail, and nothing will change.',
      action: 'Create a new passkey',
    },
    es: {
      subject: 'Recupera el acceso a tu cuenta de {site}',
      body: 'Hola:\n\nAbre este enlace para crear una nueva llave de acceso para {site}. Al crearla, se cerrarán todas tus demás sesiones, se desactivarán tus otras llaves de acceso y se anularán tus códigos de recuperación.\n\n{link}\n\nEl enlace sirve una sola vez y caduca en {duration}. No lo compartas. Si no lo has pedido, ignora este correo y no cambiará nada.',
      action: 'Crear una nueva llave de acceso',
    },
    pt: {
      subject: 'Recupere o acesso à sua conta em {site}',
      body: 'Olá.\n\nAbra este link para criar uma nova chave de acesso para {site}. Isso encerra todas as outras sessões, desativa suas outras chaves de acesso e cancela seus códigos de recuperação.\n\n{link}\n\nO link funciona uma única vez e expira em {duration}. Não o compartilhe. Se você não o pediu, ignore este e-mail, e nada será alterado.',
      action: 'Criar uma nova chave de acesso',
    },
    fr: {
      subject: 'Retrouvez l’accès à votre compte {site}',
      body: 'Bonjour,\n\nOuvrez ce lien pour créer une nouvelle clé d’accès pour {site}. Cela fermera toutes vos autres sessions, désactivera vos autres clés d’accès et annulera vos codes de récupération.\n\n{link}\n\nLe lien ne sert qu’une fois et reste valable {duration}. Ne le transmettez à personne. Si vous ne l’avez pas demandé, ignorez cet e-mail\u00a0: rien ne sera modifié.',
      action: 'Créer une nouvelle clé d’accès',
    },
    de: {
      subject: 'So kommen Sie wieder in Ihr Konto bei {site}',
      body: 'Guten Tag,\n\nöffnen Sie diesen Link, um einen neuen Passkey für {site} zu erstellen. Dadurch werden Sie überall sonst abgemeldet, Ihre anderen Passkeys werden deaktiviert und alle Wiederherstellungscodes werden ungültig.\n\n{link}\n\nDer Link funktioniert einmal und ist {duration} lang gültig. Geben Sie ihn nicht weiter. Wenn Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail. Dann ändert sich nichts.',
      action: 'Neuen Passkey erstellen',
    },
    it: {
      subject: 'Rientra nel tuo account {site}',
      body: 'Ciao,\n\napri questo link per creare una nuova passkey per {site}. Tutte le altre sessioni verranno terminate, le altre passkey disattivate e i codici di recupero annullati.\n\n{link}\n\nIl link funziona una sola volta ed è valido per {duration}. Non inoltrarlo a nessuno. Se non l’hai richiesto, ignora questa email e non cambierà nulla.',
      action: 'Crea una nuova passkey',
    },
    nl: {
      subject: 'Krijg weer toegang tot je account bij {site}',
      body: 'Hallo,\n\nOpen deze link om een nieuwe toegangssleutel voor {site} te maken. Daarmee worden al je andere sessies beëindigd, je andere toegangssleutels uitgeschakeld en je herstelcodes ongeldig.\n\n{link}\n\nDe link werkt één keer en is {duration} geldig. Deel hem met niemand. Heb je er niet om gevraagd, negeer dan deze e-mail. Er verandert dan niets.',
      action: 'Nieuwe toegangssleutel maken',
    },
    ja: {
      subject: '{site} のアカウントの復旧',
      body: 'お客様\n\n次のリンクを開いて、{site} の新しいパスキーを作成してください。作成すると、他のセッションはすべて終了し、他のパスキーとリカバリーコードはすべて無効になります。\n\n{link}\n\nリンクは1回限り有効で、有効期間は{duration}です。他の人には教えないでください。お心当たりがない場合は、このメールを無視してください。何も変更されません。',
      action: '新しいパスキーを作成',
    },
    ko: {
      subject: '{site} 계정 복구 안내',
      body: '안녕하세요.\n\n아래 링크를 열어 {site}의 새 패스키를 만드세요. 새 패스키를 만들면 다른 모든 곳에서 로그아웃되고, 다른 패스키는 사용 중지되며, 복구 코드는 모두 무효가 됩니다.\n\n{link}\n\n링크는 {duration} 동안 한 번만 사용할 수 있습니다. 다른 사람에게 전달하지 마세요. 요청한 적이 없다면 이 메일을 무시하세요. 아무것도 변경되지 않습니다.',
      action: '새 패스키 만들기',
    },
    zh: {
      subject: '恢复您的 {site} 账号',
      body: '您好：\n\n请打开以下链接，为 {site} 创建新的通行密钥。创建后，其他所有会话都将结束，您的其他通行密钥将被停用，所有恢复码也将失效。\n\n{link}\n\n此链接只能使用一次，有效期为 {duration}。请勿转发给他人。如果这不是您本人的请求，请忽略此邮件，您的账号不会有任何变化。',
      action: '创建新的通行密钥',
    },
    ru: {
      subject: 'Восстановите доступ к аккаунту {site}',
      body: 'Здравствуйте!\n\nОткройте эту ссылку, чтобы создать новый ключ доступа для {site}. При этом все остальные сеансы будут завершены, другие ключи доступа отключены, а коды восстановления аннулированы.\n\n{link}\n\nСсылка одноразовая, срок её действия — {duration}. Никому её не передавайте. Если вы её не запрашивали, проигнорируйте это письмо, и ничего не изменится.',
      action: 'Создать новый ключ доступа',
    },
    ar: {
      subject: 'استعد الوصول إلى حسابك في {site}',
      body: 'مرحبًا،\n\nافتح هذا الرابط لإنشاء مفتاح مرور جديد لحسابك في {site}. سيؤدي ذلك إلى تسجيل خروجك من كل الأماكن الأخرى، وتعطيل مفاتيح مرورك الأخرى، وإلغاء كل رموز الاسترداد.\n\n{link}\n\nيعمل الرابط مرة واحدة، ومدة صلاحيته {duration}. لا تشاركه مع أحد. إذا لم تطلبه، فتجاهل هذه الرسالة ولن يتغير شيء.',
      action: 'إنشاء مفتاح مرور جديد',
    },
  },
  recovery_codes_created: {
    en: {
      subject: 'New recovery codes for your {site} account',
      body: `Hello,\n\nNew recovery codes were created for your account. Any earlier codes no longer work.\n\n${PHRASES.en.time}\n\n${PHRASES.en.notYou}`,
    },
    es: {
      subject: 'Nuevos códigos de recuperación para tu cuenta de {site}',
      body: `Hola:\n\nSe han creado nuevos códigos de recuperación para tu cuenta. Los códigos anteriores ya no funcionan.\n\n${PHRASES.es.time}\n\n${PHRASES.es.notYou}`,
    },
    pt: {
      subject: 'Novos códigos de recuperação para sua conta em {site}',
      body: `Olá.\n\nNovos códigos de recuperação foram criados para sua conta. Os códigos anteriores não funcionam mais.\n\n${PHRASES.pt.time}\n\n${PHRASES.pt.notYou}`,
    },
    fr: {
      subject: 'Nouveaux codes de récupération pour votre compte {site}',
      body: `Bonjour,\n\nDe nouveaux codes de récupération ont été créés pour votre compte. Les codes précédents ne fonctionnent plus.\n\n${PHRASES.fr.time}\n\n${PHRASES.fr.notYou}`,
    },
    de: {
      subject: 'Neue Wiederherstellungscodes für Ihr Konto bei {site}',
      body: `Guten Tag,\n\nfür Ihr Konto wurden neue Wiederherstellungscodes erstellt. Frühere Codes funktionieren nicht mehr.\n\n${PHRASES.de.time}\n\n${PHRASES.de.notYou}`,
    },
    it: {
      subject: 'Nuovi codici di recupero per il tuo account {site}',
      body: `Ciao,\n\nsono stati creati nuovi codici di recupero per il tuo account. I codici precedenti non funzionano più.\n\n${PHRASES.it.time}\n\n${PHRASES.it.notYou}`,
    },
    nl: {
      subject: 'Nieuwe herstelcodes voor je account bij {site}',
      body: `Hallo,\n\nEr zijn nieuwe herstelcodes gemaakt voor je account. Eerdere codes werken niet meer.\n\n${PHRASES.nl.time}\n\n${PHRASES.nl.notYou}`,
    },
    ja: {
      subject: '{site} のアカウントの新しいリカバリーコードが作成されました',
      body: `お客様\n\nアカウントの新しいリカバリーコードが作成されました。以前のコードは使えなくなりました。\n\n${PHRASES.ja.time}\n\n${PHRASES.ja.notYou}`,
    },
    ko: {
      subject: '{site} 계정의 새 복구 코드가 생성되었습니다',
      body: `안녕하세요.\n\n계정의 새 복구 코드가 생성되었습니다. 이전 코드는 더 이상 사용할 수 없습니다.\n\n${PHRASES.ko.time}\n\n${PHRASES.ko.notYou}`,
    },
    zh: {
      subject: '您的 {site} 账号已创建新的恢复码',
      body: `您好：\n\n您的账号已创建新的恢复码。之前的恢复码均已失效。\n\n${PHRASES.zh.time}\n\n${PHRASES.zh.notYou}`,
    },
    ru: {
      subject: 'Новые коды восстановления для вашего аккаунта {site}',
      body: `Здравствуйте!\n\nДля вашего аккаунта созданы новые коды восстановления. Прежние коды больше не действуют.\n\n${PHRASES.ru.time}\n\n${PHRASES.ru.notYou}`,
    },
    ar: {
      subject: 'رموز استرداد جديدة لحسابك في {site}',
      body: `مرحبًا،\n\nتم إنشاء رموز استرداد جديدة لحسابك. لم تعد أي رموز سابقة تعمل.\n\n${PHRASES.ar.time}\n\n${PHRASES.ar.notYou}`,
    },
  },
  account_recovered: {
    en: {
      subject: 'Your {site} account was recovered',
      body: `Hello,\n\nYour account was recovered with a new passkey, and signed out everywhere else.\n\n${PHRASES.en.details}\n\n${PHRASES.en.notYou}`,
    },
    es: {
      subject: 'Se ha recuperado tu cuenta de {site}',
      body: `Hola:\n\nTu cuenta se ha recuperado con una nueva llave de acceso y se han cerrado todas las demás sesiones.\n\n${PHRASES.es.details}\n\n${PHRASES.es.notYou}`,
    },
    pt: {
      subject: 'Sua conta em {site} foi recuperada',
      body: `Olá.\n\nSua conta foi recuperada com uma nova chave de acesso, e todas as outras sessões foram encerradas.\n\n${PHRASES.pt.details}\n\n${PHRASES.pt.notYou}`,
    },
    fr: {
      subject: 'Votre compte {site} a été récupéré',
      body: `Bonjour,\n\nVotre compte a été récupéré avec une nouvelle clé d’accès et toutes les autres sessions ont été fermées.\n\n${PHRASES.fr.details}\n\n${PHRASES.fr.notYou}`,
    },
    de: {
      subject: 'Ihr Konto bei {site} wurde wiederhergestellt',
      body: `Guten Tag,\n\nIhr Konto wurde mit einem neuen Passkey wiederhergestellt und überall sonst abgemeldet.\n\n${PHRASES.de.details}\n\n${PHRASES.de.notYou}`,
    },
    it: {
      subject: 'Il tuo account {site} è stato recuperato',
      body: `Ciao,\n\nil tuo account è stato recuperato con una nuova passkey e tutte le altre sessioni sono state terminate.\n\n${PHRASES.it.details}\n\n${PHRASES.it.notYou}`,
    },
    nl: {
      subject: 'Je account bij {site} is hersteld',
      body: `Hallo,\n\nJe account is hersteld met een nieuwe toegangssleutel en alle andere sessies zijn beëindigd.\n\n${PHRASES.nl.details}\n\n${PHRASES.nl.notYou}`,
    },
    ja: {
      subject: '{site} のアカウントが復旧されました',
      body: `お客様\n\n新しいパスキーでアカウントが復旧され、他のセッションはすべて終了しました。\n\n${PHRASES.ja.details}\n\n${PHRASES.ja.notYou}`,
    },
    ko: {
      subject: '{site} 계정이 복구되었습니다',
      body: `안녕하세요.\n\n새 패스키로 계정이 복구되었으며 다른 모든 곳에서 로그아웃되었습니다.\n\n${PHRASES.ko.details}\n\n${PHRASES.ko.notYou}`,
    },
    zh: {
      subject: '您的 {site} 账号已恢复',
      body: `您好：\n\n您的账号已通过新的通行密钥恢复，其他所有会话均已结束。\n\n${PHRASES.zh.details}\n\n${PHRASES.zh.notYou}`,
    },
    ru: {
      subject: 'Ваш аккаунт {site} восстановлен',
      body: `Здравствуйте!\n\nВаш аккаунт восстановлен с новым ключом доступа. Все остальные сеансы завершены.\n\n${PHRASES.ru.details}\n\n${PHRASES.ru.notYou}`,
    },
    ar: {
      subject: 'تم استرداد حسابك في {site}',
      body: `مرحبًا،\n\nتم استرداد حسابك بمفتاح مرور جديد، وتسجيل الخروج منه في كل الأماكن الأخرى.\n\n${PHRASES.ar.details}\n\n${PHRASES.ar.notYou}`,
    },
  },
});
