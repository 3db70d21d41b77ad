import { defineMails } from './mail-text.js';
import { PHRASES } from './phrases.js';

export const NOTICE_MAILS = defineMails({
  passkey_added: {
    en: {
      subject: 'A passkey was added to your {site} account',
      body: `Hello,\n\nA passkey was added to your account.\n\n${PHRASES.en.details}\n\n${PHRASES.en.notYou}`,
    },
    es: {
      subject: 'Se ha añadido una llave de acceso a tu cuenta de {site}',
      body: `Hola:\n\nSe ha añadido una llave de acceso a tu cuenta.\n\n${PHRASES.es.details}\n\n${PHRASES.es.notYou}`,
    },
    pt: {
      subject: 'Uma chave de acesso foi adicionada à sua conta em {site}',
      body: `Olá.\n\nUma chave de acesso foi adicionada à sua conta.\n\n${PHRASES.pt.details}\n\n${PHRASES.pt.notYou}`,
    },
    fr: {
      subject: 'Une clé d’accès a été ajoutée à votre compte {site}',
      body: `Bonjour,\n\nUne clé d’accès a été ajoutée à votre compte.\n\n${PHRASES.fr.details}\n\n${PHRASES.fr.notYou}`,
    },
    de: {
      subject: 'Ihrem Konto bei {site} wurde ein Passkey hinzugefügt',
      body: `Guten Tag,\n\nIhrem Konto wurde ein Passkey hinzugefügt.\n\n${PHRASES.de.details}\n\n${PHRASES.de.notYou}`,
    },
    it: {
      subject: 'È stata aggiunta una passkey al tuo account {site}',
      body: `Ciao,\n\nè stata aggiunta una passkey al tuo account.\n\n${PHRASES.it.details}\n\n${PHRASES.it.notYou}`,
    },
    nl: {
      subject: 'Er is een toegangssleutel toegevoegd aan je account bij {site}',
      body: `Hallo,\n\nEr is een toegangssleutel toegevoegd aan je account.\n\n${PHRASES.nl.details}\n\n${PHRASES.nl.notYou}`,
    },
    ja: {
      subject: '{site} のアカウントにパスキーが追加されました',
      body: `お客様\n\nアカウントにパスキーが追加されました。\n\n${PHRASES.ja.details}\n\n${PHRASES.ja.notYou}`,
    },
    ko: {
      subject: '{site} 계정에 패스키가 추가되었습니다',
      body: `안녕하세요.\n\n계정에 패스키가 추가되었습니다.\n\n${PHRASES.ko.details}\n\n${PHRASES.ko.notYou}`,
    },
    zh: {
      subject: '您的 {site} 账号添加了通行密钥',
      body: `您好：\n\n您的账号添加了一个通行密钥。\n\n${PHRASES.zh.details}\n\n${PHRASES.zh.notYou}`,
    },
    ru: {
      subject: 'В ваш аккаунт {site} добавлен ключ доступа',
      body: `Здравствуйте!\n\nВ ваш аккаунт добавлен ключ доступа.\n\n${PHRASES.ru.details}\n\n${PHRASES.ru.notYou}`,
    },
    ar: {
      subject: 'تمت إضافة مفتاح مرور إلى حسابك في {site}',
      body: `مرحبًا،\n\nتمت إضافة مفتاح مرور إلى حسابك.\n\n${PHRASES.ar.details}\n\n${PHRASES.ar.notYou}`,
    },
  },
  passkey_enabled: {
    en: {
      subject: 'A passkey of your {site} account was enabled again',
      body: `Hello,\n\nA disabled passkey of your account was enabled again.\n\n${PHRASES.en.details}\n\n${PHRASES.en.notYou}`,
    },
    es: {
      subject: 'Se ha reactivado una llave de acceso de tu cuenta de {site}',
      body: `Hola:\n\nSe ha vuelto a activar una llave de acceso desactivada de tu cuenta.\n\n${PHRASES.es.details}\n\n${PHRASES.es.notYou}`,
    },
    pt: {
      subject: 'Uma chave de acesso da sua conta em {site} foi reativada',
      body: `Olá.\n\nUma chave de acesso desativada da sua conta foi reativada.\n\n${PHRASES.pt.details}\n\n${PHRASES.pt.notYou}`,
    },
    fr: {
      subject: 'Une clé d’accès de votre compte {site} a été réactivée',
      body: `Bonjour,\n\nUne clé d’accès désactivée de votre compte a été réactivée.\n\n${PHRASES.fr.details}\n\n${PHRASES.fr.notYou}`,
    },
    de: {
      subject: 'Ein Passkey Ihres Kontos bei {site} wurde wieder aktiviert',
      body: `Guten Tag,\n\nein deaktivierter Passkey Ihres Kontos wurde wieder aktiviert.\n\n${PHRASES.de.details}\n\n${PHRASES.de.notYou}`,
    },
    it: {
      subject: 'Una passkey del tuo account {site} è stata riattivata',
      body: `Ciao,\n\nuna passkey disattivata del tuo account è stata riattivata.\n\n${PHRASES.it.details}\n\n${PHRASES.it.notYou}`,
    },
    nl: {
      subject: 'Een toegangssleutel van je account bij {site} is weer ingeschakeld',
      body: `Hallo,\n\nEen uitgeschakelde toegangssleutel van je account is weer ingeschakeld.\n\n${PHRASES.nl.details}\n\n${PHRASES.nl.notYou}`,
    },
    ja: {
      subject: '{site} のアカウントのパスキーが再び有効になりました',
      body: `お客様\n\nアカウントの無効なパスキーが再び有効になりました。\n\n${PHRASES.ja.details}\n\n${PHRASES.ja.notYou}`,
    },
    ko: {
      subject: '{site} 계정의 패스키가 다시 사용 설정되었습니다',
      body: `안녕하세요.\n\n사용 중지되었던 계정의 패스키가 다시 사용 설정되었습니다.\n\n${PHRASES.ko.details}\n\n${PHRASES.ko.notYou}`,
    },
    zh: {
      subject: '您的 {site} 账号有一个通行密钥已重新启用',
      body: `您好：\n\n您的账号中一个已停用的通行密钥已重新启用。\n\n${PHRASES.zh.details}\n\n${PHRASES.zh.notYou}`,
    },
    ru: {
      subject: 'Ключ доступа вашего аккаунта {site} снова включён',
      body: `Здравствуйте!\n\nОтключённый ключ доступа вашего аккаунта снова включён.\n\n${PHRASES.ru.details}\n\n${PHRASES.ru.notYou}`,
    },
    ar: {
      subject: 'أُعيد تفعيل مفتاح مرور لحسابك في {site}',
      body: `مرحبًا،\n\nأُعيد تفعيل مفتاح مرور معطَّل في حسابك.\n\n${PHRASES.ar.details}\n\n${PHRASES.ar.notYou}`,
    },
  },
  passkey_removed: {
    en: {
      subject: 'A passkey was removed from your {site} account',
      body: `Hello,\n\nA passkey was removed from your account.\n\n${PHRASES.en.details}\n\n${PHRASES.en.notYou}`,
    },
    es: {
      subject: 'Se ha eliminado una llave de acceso de tu cuenta de {site}',
      body: `Hola:\n\nSe ha eliminado una llave de acceso de tu cuenta.\n\n${PHRASES.es.details}\n\n${PHRASES.es.notYou}`,
    },
    pt: {
      subject: 'Uma chave de acesso foi removida da sua conta em {site}',
      body: `Olá.\n\nUma chave de acesso foi removida da sua conta.\n\n${PHRASES.pt.details}\n\n${PHRASES.pt.notYou}`,
    },
    fr: {
      subject: 'Une clé d’accès a été supprimée de votre compte {site}',
      body: `Bonjour,\n\nUne clé d’accès a été supprimée de votre compte.\n\n${PHRASES.fr.details}\n\n${PHRASES.fr.notYou}`,
    },
    de: {
      subject: 'Aus Ihrem Konto bei {site} wurde ein Passkey entfernt',
      body: `Guten Tag,\n\naus Ihrem Konto wurde ein Passkey entfernt.\n\n${PHRASES.de.details}\n\n${PHRASES.de.notYou}`,
    },
    it: {
      subject: 'È stata rimossa una passkey dal tuo account {site}',
      body: `Ciao,\n\nè stata rimossa una passkey dal tuo account.\n\n${PHRASES.it.details}\n\n${PHRASES.it.notYou}`,
    },
    nl: {
      subject: 'Er is een toegangssleutel verwijderd uit je account bij {site}',
      body: `Hallo,\n\nEr is een toegangssleutel verwijderd uit je account.\n\n${PHRASES.nl.details}\n\n${PHRASES.nl.notYou}`,
    },
    ja: {
      subject: '{site} のアカウントからパスキーが削除されました',
      body: `お客様\n\nアカウントからパスキーが削除されました。\n\n${PHRASES.ja.details}\n\n${PHRASES.ja.notYou}`,
    },
    ko: {
      subject: '{site} 계정에서 패스키가 삭제되었습니다',
      body: `안녕하세요.\n\n계정에서 패스키가 삭제되었습니다.\n\n${PHRASES.ko.details}\n\n${PHRASES.ko.notYou}`,
    },
    zh: {
      subject: '您的 {site} 账号移除了通行密钥',
      body: `您好：\n\n您的账号移除了一个通行密钥。\n\n${PHRASES.zh.details}\n\n${PHRASES.zh.notYou}`,
    },
    ru: {
      subject: 'Из вашего аккаунта {site} удалён ключ доступа',
      body: `Здравствуйте!\n\nИз вашего аккаунта удалён ключ доступа.\n\n${PHRASES.ru.details}\n\n${PHRASES.ru.notYou}`,
    },
    ar: {
      subject: 'تمت إزالة مفتاح مرور من حسابك في {site}',
      body: `مرحبًا،\n\nتمت إزالة مفتاح مرور من حسابك.\n\n${PHRASES.ar.details}\n\n${PHRASES.ar.notYou}`,
    },
  },
  passkey_cloned: {
    en: {
      subject: 'A passkey of your {site} account was disabled',
      body: `Hello,\n\nOne of your passkeys may have been copied, so we have disabled it.\n\n${PHRASES.en.details}\n\nSign in to {site} with another passkey and replace it. If you have no other, recover your account or contact us.\n\n${PHRASES.en.checkPasskeys}`,
    },
    es: {
      subject: 'Se ha desactivado una llave de acceso de tu cuenta de {site}',
      body: `Hola:\n\nEs posible que alguien haya copiado una de tus llaves de acceso, así que la hemos desactivado.\n\n${PHRASES.es.details}\n\nInicia sesión en {site} con otra llave de acceso y reemplaza la desactivada. Si no tienes otra, recupera tu cuenta o ponte en contacto con nosotros.\n\n${PHRASES.es.checkPasskeys}`,
    },
    pt: {
      subject: 'Uma chave de acesso da sua conta em {site} foi desativada',
      body: `Olá.\n\nUma das suas chaves de acesso pode ter sido copiada e, por isso, nós a desativamos.\n\n${PHRASES.pt.details}\n\nEntre em {site} com outra chave de acesso e substitua a desativada. Se você não tiver outra, recupere sua conta ou fale conosco.\n\n${PHRASES.pt.checkPasskeys}`,
    },
    fr: {
      subject: 'Une clé d’accès de votre compte {site} a été désactivée',
      body: `Bonjour,\n\nUne de vos clés d’accès a peut-être été copiée. Nous l’avons donc désactivée.\n\n${PHRASES.fr.details}\n\nConnectez-vous à {site} avec une autre clé d’accès et remplacez celle qui a été désactivée. Si vous n’en avez pas d’autre, récupérez votre compte ou contactez-nous.\n\n${PHRASES.fr.checkPasskeys}`,
    },
    de: {
      subject: 'Ein Passkey Ihres Kontos bei {site} wurde deaktiviert',
      body: `Guten Tag,\n\neiner Ihrer Passkeys wurde möglicherweise kopiert. Deshalb haben wir ihn deaktiviert.\n\n${PHRASES.de.details}\n\nMelden Sie sich mit einem anderen Passkey bei {site} an und ersetzen Sie den deaktivierten. Wenn Sie keinen anderen haben, stellen Sie Ihr Konto wieder her oder kontaktieren Sie uns.\n\n${PHRASES.de.checkPasskeys}`,
    },
    it: {
      subject: 'Una passkey del tuo account {site} è stata disattivata',
      body: `Ciao,\n\nuna delle tue passkey potrebbe essere stata copiata, quindi l’abbiamo disattivata.\n\n${PHRASES.it.details}\n\nAccedi a {site} con un’altra passkey e sostituisci quella disattivata. Se non ne hai altre, recupera il tuo account o contattaci.\n\n${PHRASES.it.checkPasskeys}`,
    },
    nl: {
      subject: 'Een toegangssleutel van je account bij {site} is uitgeschakeld',
      body: `Hallo,\n\nEen van je toegangssleutels is mogelijk gekopieerd. Daarom hebben we hem uitgeschakeld.\n\n${PHRASES.nl.details}\n\nLog met een andere toegangssleutel in bij {site} en vervang de uitgeschakelde. Heb je geen andere, herstel dan je account of neem contact met ons op.\n\n${PHRASES.nl.checkPasskeys}`,
    },
    ja: {
      subject: '{site} のアカウントのパスキーを無効にしました',
      body: `お客様\n\nパスキーの 1 つが複製された可能性があるため、無効にしました。\n\n${PHRASES.ja.details}\n\n別のパスキーで {site} にログインし、無効になったパスキーを置き換えてください。他にパスキーがない場合は、アカウントを復旧するか、お問い合わせください。\n\n${PHRASES.ja.checkPasskeys}`,
    },
    ko: {
      subject: '{site} 계정의 패스키가 사용 중지되었습니다',
      body: `안녕하세요.\n\n패스키 하나가 복제되었을 가능성이 있어 사용을 중지했습니다.\n\n${PHRASES.ko.details}\n\n다른 패스키로 {site}에 로그인한 뒤 사용 중지된 패스키를 교체하세요. 다른 패스키가 없다면 계정을 복구하거나 문의해 주세요.\n\n${PHRASES.ko.checkPasskeys}`,
    },
    zh: {
      subject: '您的 {site} 账号有一个通行密钥已被停用',
      body: `您好：\n\n您的一个通行密钥可能已被复制，因此我们已将其停用。\n\n${PHRASES.zh.details}\n\n请使用其他通行密钥登录 {site}，并替换已停用的通行密钥。如果没有其他通行密钥，请恢复账号或联系我们。\n\n${PHRASES.zh.checkPasskeys}`,
    },
    ru: {
      subject: 'Ключ доступа вашего аккаунта {site} отключён',
      body: `Здравствуйте!\n\nОдин из ваших ключей доступа мог быть скопирован, поэтому мы его отключили.\n\n${PHRASES.ru.details}\n\nВойдите в аккаунт {site} с другим ключом доступа и замените отключённый. Если другого нет, восстановите аккаунт или свяжитесь с нами.\n\n${PHRASES.ru.checkPasskeys}`,
    },
    ar: {
      subject: 'تم تعطيل مفتاح مرور لحسابك في {site}',
      body: `مرحبًا،\n\nربما نُسخ أحد مفاتيح المرور الخاصة بك، لذلك عطّلناه.\n\n${PHRASES.ar.details}\n\nسجّل الدخول إلى {site} بمفتاح مرور آخر، ثم استبدل المفتاح المعطَّل. إذا لم يكن لديك مفتاح آخر، فاستردّ حسابك أو تواصل معنا.\n\n${PHRASES.ar.checkPasskeys}`,
    },
  },
});
