import { defineMails } from '../mail/mail-text.js';
import { PHRASES } from '../mail/phrases.js';

export const DELETE_ACCOUNT_MAILS = defineMails({
  account_deleted: {
    en: {
      subject: 'Your {site} account was deleted',
      body: `Hello,\n\nYour account was deleted. Its passkeys no longer work, so you can remove them from your devices and password managers.\n\n${PHRASES.en.details}\n\nIf this was not you, contact us.`,
    },
    es: {
      subject: 'Se ha eliminado tu cuenta de {site}',
      body: `Hola:\n\nTu cuenta se ha eliminado. Sus llaves de acceso ya no funcionan, así que puedes quitarlas de tus dispositivos y gestores de contraseñas.\n\n${PHRASES.es.details}\n\nSi no has sido tú, ponte en contacto con nosotros.`,
    },
    pt: {
      subject: 'Sua conta em {site} foi excluída',
      body: `Olá.\n\nSua conta foi excluída. As chaves de acesso dela não funcionam mais, então você pode removê-las dos seus dispositivos e gerenciadores de senhas.\n\n${PHRASES.pt.details}\n\nSe não foi você, fale conosco.`,
    },
    fr: {
      subject: 'Votre compte {site} a été supprimé',
      body: `Bonjour,\n\nVotre compte a été supprimé. Ses clés d’accès ne fonctionnent plus. Vous pouvez donc les retirer de vos appareils et de vos gestionnaires de mots de passe.\n\n${PHRASES.fr.details}\n\nSi ce n’était pas vous, contactez-nous.`,
    },
    de: {
      subject: 'Ihr Konto bei {site} wurde gelöscht',
      body: `Guten Tag,\n\nIhr Konto wurde gelöscht. Die zugehörigen Passkeys funktionieren nicht mehr. Sie können sie also von Ihren Geräten und aus Ihren Passwortmanagern entfernen.\n\n${PHRASES.de.details}\n\nWenn Sie das nicht waren, kontaktieren Sie uns.`,
    },
    it: {
      subject: 'Il tuo account {site} è stato eliminato',
      body: `Ciao,\n\nil tuo account è stato eliminato. Le sue passkey non funzionano più, quindi puoi rimuoverle dai tuoi dispositivi e gestori delle password.\n\n${PHRASES.it.details}\n\nSe non riconosci questa attività, contattaci.`,
    },
    nl: {
      subject: 'Je account bij {site} is verwijderd',
      body: `Hallo,\n\nJe account is verwijderd. De bijbehorende toegangssleutels werken niet meer, dus je kunt ze van je apparaten en uit je wachtwoordmanagers verwijderen.\n\n${PHRASES.nl.details}\n\nWas jij dit niet? Neem dan contact met ons op.`,
    },
    ja: {
      subject: '{site} のアカウントが削除されました',
      body: `お客様\n\nアカウントが削除されました。このアカウントのパスキーは使えなくなったため、デバイスやパスワードマネージャーから削除してかまいません。\n\n${PHRASES.ja.details}\n\nお心当たりがない場合は、お問い合わせください。`,
    },
    ko: {
      subject: '{site} 계정이 삭제되었습니다',
      body: `안녕하세요.\n\n계정이 삭제되었습니다. 이 계정의 패스키는 더 이상 사용할 수 없으므로 기기와 비밀번호 관리자에서 삭제해도 됩니다.\n\n${PHRASES.ko.details}\n\n본인이 한 일이 아니라면 문의해 주세요.`,
    },
    zh: {
      subject: '您的 {site} 账号已删除',
      body: `您好：\n\n您的账号已删除。该账号的通行密钥均已失效，您可以将其从设备和密码管理工具中移除。\n\n${PHRASES.zh.details}\n\n如果这不是您本人的操作，请联系我们。`,
    },
    ru: {
      subject: 'Ваш аккаунт {site} удалён',
      body: `Здравствуйте!\n\nВаш аккаунт удалён. Его ключи доступа больше не действуют, поэтому их можно удалить с ваших устройств и из менеджеров паролей.\n\n${PHRASES.ru.details}\n\nЕсли это были не вы, свяжитесь с нами.`,
    },
    ar: {
      subject: 'تم حذف حسابك في {site}',
      body: `مرحبًا،\n\nتم حذف حسابك. لم تعد مفاتيح المرور الخاصة به تعمل، لذا يمكنك إزالتها من أجهزتك ومن برامج إدارة كلمات المرور.\n\n${PHRASES.ar.details}\n\nإذا لم تكن أنت من فعل ذلك، فتواصل معنا.`,
    },
  },
});
