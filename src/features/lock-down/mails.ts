import { defineMails } from '../mail/mail-text.js';
import { PHRASES } from '../mail/phrases.js';

export const LOCK_DOWN_MAILS = defineMails({
  account_locked_down: {
    en: {
      subject: 'Your {site} account was locked down',
      body: `Hello,\n\nYour account was locked down. All sessions have ended, any recovery codes are cancelled, and only one passkey is still enabled.\n\n${PHRASES.en.details}\n\nIf you have a password, change it. If this was not you, recover your account now or contact us.\n\n${PHRASES.en.checkPasskeys}`,
    },
    es: {
      subject: 'Se ha protegido tu cuenta de {site}',
      body: `Hola:\n\nTu cuenta se ha protegido. Se han cerrado todas las sesiones, se han anulado los códigos de recuperación y solo queda activa una llave de acceso.\n\n${PHRASES.es.details}\n\nSi tienes contraseña, cámbiala. Si no has sido tú, recupera tu cuenta ahora o ponte en contacto con nosotros.\n\n${PHRASES.es.checkPasskeys}`,
    },
    pt: {
      subject: 'Sua conta em {site} foi protegida',
      body: `Olá.\n\nSua conta foi protegida. Todas as sessões foram encerradas, os códigos de recuperação foram cancelados e só uma chave de acesso continua ativa.\n\n${PHRASES.pt.details}\n\nSe você tiver uma senha, troque-a. Se não foi você, recupere sua conta agora ou fale conosco.\n\n${PHRASES.pt.checkPasskeys}`,
    },
    fr: {
      subject: 'Votre compte {site} a été sécurisé',
      body: `Bonjour,\n\nVotre compte a été sécurisé. Toutes les sessions sont fermées, les codes de récupération sont annulés et une seule clé d’accès reste active.\n\n${PHRASES.fr.details}\n\nSi vous avez un mot de passe, changez-le. Si ce n’était pas vous, récupérez votre compte immédiatement ou contactez-nous.\n\n${PHRASES.fr.checkPasskeys}`,
    },
    de: {
      subject: 'Ihr Konto bei {site} wurde abgesichert',
      body: `Guten Tag,\n\nIhr Konto wurde abgesichert. Alle Sitzungen sind beendet, alle Wiederherstellungscodes sind ungültig und nur ein Passkey ist noch aktiv.\n\n${PHRASES.de.details}\n\nWenn Sie ein Passwort haben, ändern Sie es. Wenn Sie das nicht waren, stellen Sie Ihr Konto sofort wieder her oder kontaktieren Sie uns.\n\n${PHRASES.de.checkPasskeys}`,
    },
    it: {
      subject: 'Il tuo account {site} è stato messo in sicurezza',
      body: `Ciao,\n\nil tuo account è stato messo in sicurezza. Tutte le sessioni sono terminate, i codici di recupero sono annullati e resta attiva una sola passkey.\n\n${PHRASES.it.details}\n\nSe hai una password, cambiala. Se non riconosci questa attività, recupera subito il tuo account o contattaci.\n\n${PHRASES.it.checkPasskeys}`,
    },
    nl: {
      subject: 'Je account bij {site} is beveiligd',
      body: `Hallo,\n\nJe account is beveiligd. Alle sessies zijn beëindigd, de herstelcodes zijn vervallen en er is nog maar één toegangssleutel ingeschakeld.\n\n${PHRASES.nl.details}\n\nHeb je een wachtwoord, wijzig dat dan. Was jij dit niet? Herstel dan meteen je account of neem contact met ons op.\n\n${PHRASES.nl.checkPasskeys}`,
    },
    ja: {
      subject: '{site} のアカウントが保護されました',
      body: `お客様\n\nアカウントが保護されました。すべてのセッションが終了し、リカバリーコードは使えなくなり、有効なパスキーは 1 つだけになりました。\n\n${PHRASES.ja.details}\n\nパスワードをお使いの場合は変更してください。お心当たりがない場合は、今すぐアカウントを復旧するか、お問い合わせください。\n\n${PHRASES.ja.checkPasskeys}`,
    },
    ko: {
      subject: '{site} 계정이 보호 조치되었습니다',
      body: `안녕하세요.\n\n계정이 보호 조치되었습니다. 모든 세션이 종료되고 복구 코드가 취소되었으며 패스키 하나만 사용할 수 있습니다.\n\n${PHRASES.ko.details}\n\n비밀번호가 있다면 변경하세요. 본인이 한 일이 아니라면 지금 바로 계정을 복구하거나 문의해 주세요.\n\n${PHRASES.ko.checkPasskeys}`,
    },
    zh: {
      subject: '您的 {site} 账号已受到保护',
      body: `您好：\n\n您的账号已受到保护。所有会话均已结束，恢复码均已失效，只有一个通行密钥仍处于启用状态。\n\n${PHRASES.zh.details}\n\n如果您有密码，请更改。如果这不是您本人的操作，请立即恢复账号或联系我们。\n\n${PHRASES.zh.checkPasskeys}`,
    },
    ru: {
      subject: 'Ваш аккаунт {site} защищён',
      body: `Здравствуйте!\n\nВаш аккаунт защищён. Все сеансы завершены, коды восстановления отменены, и включён только один ключ доступа.\n\n${PHRASES.ru.details}\n\nЕсли у вас есть пароль, смените его. Если это были не вы, немедленно восстановите аккаунт или свяжитесь с нами.\n\n${PHRASES.ru.checkPasskeys}`,
    },
    ar: {
      subject: 'تم تأمين حسابك في {site}',
      body: `مرحبًا،\n\nتم تأمين حسابك. انتهت كل الجلسات وأُلغيت رموز الاسترداد، وبقي مفتاح مرور واحد فقط مفعّلًا.\n\n${PHRASES.ar.details}\n\nإذا كانت لديك كلمة مرور، فغيّرها. وإذا لم تكن أنت من فعل ذلك، فاستردّ حسابك الآن أو تواصل معنا.\n\n${PHRASES.ar.checkPasskeys}`,
    },
  },
});
