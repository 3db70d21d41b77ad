import type { ServerText } from './en.js';

const TIME = '日時: {time}';
const DETAILS = `パスキーのプロバイダ: {provider}\n${TIME}`;
const NOT_YOU =
  'お心当たりがない場合は、今すぐ {site} にログインしてください。見覚えのないパスキーをすべて削除し、他のセッションを終了し、リカバリーコードとパスワードをお使いの場合はそれらを変更してください。ログインできない場合は、アカウントを復旧するか、お問い合わせください。\n\n最も確実なのは、アカウントを保護することです。次のページで「不審な点がある場合」を選んでください。\n{manageUrl}';
const CHECK_PASSKEYS = '次のページでパスキーを確認できます。\n{manageUrl}';

export const ja: ServerText = {
  defaultLabel: 'パスキー',
  unknownProvider: '不明',
  pages: {
    signUpTitle: 'アカウントの作成',
    loginTitle: 'ログイン',
    verifyTitle: '本人確認',
    enrollTitle: 'パスキーの作成',
    recoverTitle: 'パスキーを紛失した場合',
    accountTitle: 'ログインとセキュリティ',
    signedInAs: '{email} でログイン中',
    backToSite: '{site} に戻る',
    manageTitle: 'パスキー',
    manageIntro:
      'パスキーを使うと、指紋認証、顔認証、または画面ロックでログインできます。同期されたパスキーは、同じパスワードマネージャーを使うすべてのデバイスで利用できます。',
    codesTitle: 'リカバリーコード',
    codesIntro: 'パスキーを紛失しても、リカバリーコードで新しいパスキーを作成できます。',
    sessionsTitle: 'ログイン中のデバイス',
    sessionsIntro: '心当たりのないセッションは終了してください。',
    lockDownTitle: '不審な点がある場合',
    lockDownIntro: '他の人がアカウントに入った可能性がある場合は、アカウントを保護してください。',
    notLoaded: 'ページの読み込みが完了していません。何も起こらない場合は、再読み込みしてください。',
    needsScript:
      'パスキーには JavaScript が必要です。有効にしてから、このページを再読み込みしてください。',
  },
  mails: {
    sign_up: {
      subject: '{site} のアカウント作成を完了してください',
      body: '次のリンクを開いて、{email} のパスキーを作成してください。作成後は、指紋認証、顔認証、または画面ロックで {site} にログインできます。\n\n{link}\n\nリンクは1回限り有効で、有効期間は{duration}です。お心当たりがない場合は、このメールを無視してください。アカウントは作成されません。',
      action: 'パスキーを作成',
    },
    account_exists: {
      subject: '{site} のアカウントはすでに登録されています',
      body: 'お客様\n\n{email} で {site} への登録が試みられましたが、このアドレスのアカウントはすでに存在します。変更は行われていません。\n\nご自身の操作であれば、ログインしてください。お心当たりがない場合は、このメールを無視してかまいません。\n\n次のページからログインできます。\n{loginUrl}',
    },
    recovery: {
      subject: '{site} のアカウントの復旧',
      body: 'お客様\n\n次のリンクを開いて、{site} の新しいパスキーを作成してください。作成すると、他のセッションはすべて終了し、他のパスキーとリカバリーコードはすべて無効になります。\n\n{link}\n\nリンクは1回限り有効で、有効期間は{duration}です。他の人には教えないでください。お心当たりがない場合は、このメールを無視してください。何も変更されません。',
      action: '新しいパスキーを作成',
    },
    passkey_added: {
      subject: '{site} のアカウントにパスキーが追加されました',
      body: `お客様\n\nアカウントにパスキーが追加されました。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: '{site} のアカウントのパスキーが再び有効になりました',
      body: `お客様\n\nアカウントの無効なパスキーが再び有効になりました。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: '{site} のアカウントからパスキーが削除されました',
      body: `お客様\n\nアカウントからパスキーが削除されました。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: '{site} のアカウントのパスキーを無効にしました',
      body: `お客様\n\nパスキーの 1 つが複製された可能性があるため、無効にしました。\n\n${DETAILS}\n\n別のパスキーで {site} にログインし、無効になったパスキーを置き換えてください。他にパスキーがない場合は、アカウントを復旧するか、お問い合わせください。\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: '{site} のアカウントの新しいリカバリーコードが作成されました',
      body: `お客様\n\nアカウントの新しいリカバリーコードが作成されました。以前のコードは使えなくなりました。\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: '{site} のアカウントが復旧されました',
      body: `お客様\n\n新しいパスキーでアカウントが復旧され、他のセッションはすべて終了しました。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: '{site} のアカウントが保護されました',
      body: `お客様\n\nアカウントが保護されました。すべてのセッションが終了し、リカバリーコードは使えなくなり、有効なパスキーは 1 つだけになりました。\n\n${DETAILS}\n\nパスワードをお使いの場合は変更してください。お心当たりがない場合は、今すぐアカウントを復旧するか、お問い合わせください。\n\n${CHECK_PASSKEYS}`,
    },
  },
};
