import type { LanguageCode } from '../../core/options/language.js';

interface Phrases {
  /** What a mail calls a passkey that has no name of its own. */
  defaultLabel: string;
  /** What a notice says in place of a provider that the module does not know. */
  unknownProvider: string;
  time: string;
  details: string;
  notYou: string;
  checkPasskeys: string;
}

/** The text that several mails share. */
export const PHRASES: Record<LanguageCode, Phrases> = {
  en: {
    defaultLabel: 'Passkey',
    unknownProvider: 'unknown',
    time: 'Time: {time}',
    details: 'Passkey provider: {provider}\nTime: {time}',
    notYou:
      'If this was not you, sign in to {site} now. Remove every passkey that you do not know, end your other sessions, and replace your recovery codes and your password, if you have them. If you cannot sign in, recover your account or contact us.\n\nThe safest way is to lock your account down. Choose “Something looks wrong?” on this page:\n{manageUrl}',
    checkPasskeys: 'You can check your passkeys on this page:\n{manageUrl}',
  },
  es: {
    defaultLabel: 'Llave de acceso',
    unknownProvider: 'desconocido',
    time: 'Fecha y hora: {time}',
    details: 'Proveedor de la llave de acceso: {provider}\nFecha y hora: {time}',
    notYou:
      'Si no has sido tú, inicia sesión en {site} ahora. Elimina todas las llaves de acceso que no reconozcas, cierra tus otras sesiones y cambia tus códigos de recuperación y tu contraseña, si los tienes. Si no puedes iniciar sesión, recupera tu cuenta o ponte en contacto con nosotros.\n\nLo más seguro es proteger tu cuenta. Elige «¿Algo no va bien?» en esta página:\n{manageUrl}',
    checkPasskeys: 'Puedes revisar tus llaves de acceso en esta página:\n{manageUrl}',
  },
  pt: {
    defaultLabel: 'Chave de acesso',
    unknownProvider: 'desconhecido',
    time: 'Data e hora: {time}',
    details: 'Provedor da chave de acesso: {provider}\nData e hora: {time}',
    notYou:
      'Se não foi você, entre em {site} agora. Remova todas as chaves de acesso que não reconhecer, encerre suas outras sessões e troque seus códigos de recuperação e sua senha, se tiver. Se não conseguir entrar, recupere sua conta ou fale conosco.\n\nO mais seguro é proteger sua conta. Escolha “Algo parece errado?” nesta página:\n{manageUrl}',
    checkPasskeys: 'Você pode conferir suas chaves de acesso nesta página:\n{manageUrl}',
  },
  fr: {
    defaultLabel: 'Clé d’accès',
    unknownProvider: 'inconnu',
    time: 'Date et heure\u00a0: {time}',
    details: 'Fournisseur de la clé d’accès\u00a0: {provider}\nDate et heure\u00a0: {time}',
    notYou:
      'Si ce n’était pas vous, connectez-vous immédiatement à {site}. Supprimez toutes les clés d’accès que vous ne reconnaissez pas, fermez vos autres sessions et remplacez vos codes de récupération et votre mot de passe, si vous en avez. Si vous ne pouvez pas vous connecter, récupérez votre compte ou contactez-nous.\n\nLe plus sûr est de sécuriser votre compte. Choisissez «\u00a0Quelque chose vous semble anormal\u00a0?\u00a0» sur cette page\u00a0:\n{manageUrl}',
    checkPasskeys: 'Vous pouvez vérifier vos clés d’accès sur cette page\u00a0:\n{manageUrl}',
  },
  de: {
    defaultLabel: 'Passkey',
    unknownProvider: 'unbekannt',
    time: 'Zeit: {time}',
    details: 'Passkey-Anbieter: {provider}\nZeit: {time}',
    notYou:
      'Wenn Sie das nicht waren, melden Sie sich sofort bei {site} an. Entfernen Sie jeden Passkey, den Sie nicht kennen, beenden Sie Ihre anderen Sitzungen und ersetzen Sie Ihre Wiederherstellungscodes und Ihr Passwort, falls vorhanden. Wenn Sie sich nicht anmelden können, stellen Sie Ihr Konto wieder her oder kontaktieren Sie uns.\n\nAm sichersten ist es, Ihr Konto abzusichern. Wählen Sie dazu auf dieser Seite „Etwas stimmt nicht?“:\n{manageUrl}',
    checkPasskeys: 'Auf dieser Seite können Sie Ihre Passkeys prüfen:\n{manageUrl}',
  },
  it: {
    defaultLabel: 'Passkey',
    unknownProvider: 'sconosciuto',
    time: 'Data e ora: {time}',
    details: 'Fornitore della passkey: {provider}\nData e ora: {time}',
    notYou:
      'Se non riconosci questa attività, accedi subito a {site}. Rimuovi ogni passkey che non conosci, termina le altre sessioni e sostituisci i codici di recupero e la password, se li hai. Se non riesci ad accedere, recupera il tuo account o contattaci.\n\nLa cosa migliore è mettere in sicurezza il tuo account. Scegli “Qualcosa non va?” in questa pagina:\n{manageUrl}',
    checkPasskeys: 'Puoi controllare le tue passkey in questa pagina:\n{manageUrl}',
  },
  nl: {
    defaultLabel: 'Toegangssleutel',
    unknownProvider: 'onbekend',
    time: 'Tijdstip: {time}',
    details: 'Aanbieder van de toegangssleutel: {provider}\nTijdstip: {time}',
    notYou:
      'Was jij dit niet? Log dan meteen in bij {site}. Verwijder elke toegangssleutel die je niet kent, beëindig je andere sessies en vervang je herstelcodes en je wachtwoord, als je die hebt. Kun je niet inloggen, herstel dan je account of neem contact met ons op.\n\nHet veiligst is om je account te beveiligen. Kies daarvoor ‘Klopt er iets niet?’ op deze pagina:\n{manageUrl}',
    checkPasskeys: 'Op deze pagina kun je je toegangssleutels controleren:\n{manageUrl}',
  },
  ja: {
    defaultLabel: 'パスキー',
    unknownProvider: '不明',
    time: '日時: {time}',
    details: 'パスキーのプロバイダ: {provider}\n日時: {time}',
    notYou:
      'お心当たりがない場合は、今すぐ {site} にログインしてください。見覚えのないパスキーをすべて削除し、他のセッションを終了し、リカバリーコードとパスワードをお使いの場合はそれらを変更してください。ログインできない場合は、アカウントを復旧するか、お問い合わせください。\n\n最も確実なのは、アカウントを保護することです。次のページで「不審な点がある場合」を選んでください。\n{manageUrl}',
    checkPasskeys: '次のページでパスキーを確認できます。\n{manageUrl}',
  },
  ko: {
    defaultLabel: '패스키',
    unknownProvider: '알 수 없음',
    time: '시간: {time}',
    details: '패스키 제공업체: {provider}\n시간: {time}',
    notYou:
      '본인이 한 일이 아니라면 지금 바로 {site}에 로그인하세요. 모르는 패스키를 모두 삭제하고 다른 세션을 종료한 뒤, 복구 코드와 비밀번호가 있다면 교체하세요. 로그인할 수 없다면 계정을 복구하거나 문의해 주세요.\n\n가장 안전한 방법은 계정을 보호하는 것입니다. 다음 페이지에서 ‘의심스러운 점이 있나요?’를 선택하세요.\n{manageUrl}',
    checkPasskeys: '다음 페이지에서 패스키를 확인할 수 있습니다.\n{manageUrl}',
  },
  zh: {
    defaultLabel: '通行密钥',
    unknownProvider: '未知',
    time: '时间：{time}',
    details: '通行密钥提供方：{provider}\n时间：{time}',
    notYou:
      '如果这不是您本人的操作，请立即登录 {site}。请移除所有您不认识的通行密钥，结束其他会话，并更换恢复码和密码（如有）。如果无法登录，请恢复账号或联系我们。\n\n最稳妥的做法是保护账号。请在以下页面选择“发现异常？”：\n{manageUrl}',
    checkPasskeys: '您可以在以下页面检查通行密钥：\n{manageUrl}',
  },
  ru: {
    defaultLabel: 'Ключ доступа',
    unknownProvider: 'неизвестен',
    time: 'Время: {time}',
    details: 'Поставщик ключа доступа: {provider}\nВремя: {time}',
    notYou:
      'Если это были не вы, немедленно войдите в аккаунт {site}. Удалите все незнакомые ключи доступа, завершите остальные сеансы и замените коды восстановления и пароль, если они у вас есть. Если войти не удаётся, восстановите аккаунт или свяжитесь с нами.\n\nНадёжнее всего защитить аккаунт. Для этого выберите «Что-то не так?» на этой странице:\n{manageUrl}',
    checkPasskeys: 'Проверить ключи доступа можно на этой странице:\n{manageUrl}',
  },
  ar: {
    defaultLabel: 'مفتاح مرور',
    unknownProvider: 'غير معروف',
    time: 'الوقت: {time}',
    details: 'موفّر مفتاح المرور: {provider}\nالوقت: {time}',
    notYou:
      'إذا لم تكن أنت من فعل ذلك، فسجّل الدخول إلى {site} الآن. أزل كل مفتاح مرور لا تعرفه، وأنهِ جلساتك الأخرى، واستبدل رموز الاسترداد وكلمة المرور إن وُجدت. وإذا تعذّر عليك تسجيل الدخول، فاستردّ حسابك أو تواصل معنا.\n\nالطريقة الأسلم هي تأمين حسابك. اختر «هل تلاحظ أمرًا مريبًا؟» في هذه الصفحة:\n{manageUrl}',
    checkPasskeys: 'يمكنك مراجعة مفاتيح المرور في هذه الصفحة:\n{manageUrl}',
  },
};
