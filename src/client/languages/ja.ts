import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in Japanese. */
export const ja: PasskeyLanguage = {
  email: 'メールアドレス（任意）',
  remember: 'ログイン状態を保持する',
  trustDevice: 'このデバイスを信頼する',
  signIn: 'パスキーでログイン',
  verify: 'パスキーで続行',
  signedIn: 'ログインしました。',
  add: 'パスキーを追加',
  addAnother: '別のパスキーを追加',
  none: 'パスキーはまだありません。',
  retry: '再試行',
  synced: '同期済み',
  deviceBound: 'デバイス固定',
  securityKey: 'セキュリティキー',
  phone: 'スマートフォンまたはタブレット',
  usedThisSession: 'このセッションで使用',
  addedOn: '追加：{date}',
  lastUsed: '最終使用：{date}',
  neverUsed: '未使用',
  isDisabled: '無効',
  defaultLabel: 'パスキー',
  label: 'パスキーの名前',
  rename: '名前を変更',
  save: '保存',
  cancel: 'キャンセル',
  enable: '有効にする',
  disable: '無効にする',
  delete: '削除',
  confirmDelete: '「{label}」を削除しますか？このパスキーではログインできなくなります。',
  confirmDisable: '「{label}」を無効にしますか？',
  isLast:
    '有効なパスキーはこれだけのため、再びログインするにはサポートが必要になる場合があります。',
  isCurrent: 'このセッションで使用したため、再ログインが必要になる場合があります。',
  added: 'パスキーを追加しました。',
  saved: '保存しました。',
  deleted: 'パスキーを削除しました。',

  noAccount: '初めての方はアカウントを作成',
  haveAccount: 'アカウントをお持ちの方はログイン',
  lostPasskey: 'パスキーを紛失した場合',
  backToLogin: 'ログインに戻る',
  goToLogin: 'ログインに進む',
  goToRecovery: 'アカウントを復旧',
  continue: '続行',

  signUpIntro:
    'パスワードは不要です。パスキーを使い、指紋認証、顔認証、または画面ロックでログインします。',
  accountEmail: 'メールアドレス',
  accountName: '名前（任意）',
  emailInvalid: 'メールアドレスを省略せずに入力してください（例：user@example.com）。',
  createAccount: 'アカウントを作成',
  whatIsPasskey: 'パスキーとは？',
  aboutPasskeys:
    'パスキーは、デバイスやパスワードマネージャーに保管されるデジタルの鍵です。デバイスのロック解除と同じ方法で使えます。指紋や顔のデータが当サイトに送信されることはありません。',

  checkMail: 'メールをご確認ください',
  signUpMailSent: '続行するには、次のアドレスに送信したリンクを開いてください。',
  recoveryMailSent: '次のアドレスのアカウントがある場合は、リンクを送信しました。',
  noMail: '届くまでに1分ほどかかることがあります。迷惑メールフォルダもご確認ください。',
  sendAgain: '再送信',
  sentAgain:
    'メールの再送信を受け付けました。届かない場合は、最後に受け取ったリンクをお使いください。',
  changeEmail: '別のアドレスを使用',

  enrollIntro: 'このパスキーで次のアカウントにログインします。',
  enrollWarning:
    'ご自身のアカウントでない場合は、このページを閉じてください。続行すると、デバイスで指紋認証、顔認証、または画面ロックの解除を求められます。',
  createPasskey: 'パスキーを作成',
  notCreated: 'パスキーは作成されませんでした。準備ができたら、もう一度お試しください。',
  passkeyCreated: 'パスキーを作成しました',
  passkeyReady: 'このパスキーでログインできるようになりました。',
  loginRefused: '今回はこのパスキーでログインできませんでした。',
  linkExpired: 'このリンクは無効です',
  linkExpiredHelp:
    '有効期限が切れているか、すでに使用されています。パスキーを作成済みの場合はログインしてください。まだの場合は、新しいリンクを取得してください。',
  linkMissing: 'リンクを開き直してください',
  linkMissingHelp:
    'このページには、お送りしたリンク全体が必要です。リンクをもう一度開くか、新しいリンクを取得してください。',
  signUpAgain: '登録をやり直す',
  alreadySignedUp: 'アカウントは登録済みです',

  recoverByMailIntro:
    '新しいパスキーを作成するためのリンクをお送りします。作成すると、これまでのパスキーとリカバリーコードは使えなくなります。',
  recoverByCodeIntro:
    '保存したリカバリーコードを1つ入力してください。新しいパスキーを作成すると、他のセッションはすべて終了します。その後、紛失したパスキーを削除してください。',
  sendLink: 'リンクを送信',
  recoveryCode: 'リカバリーコード',
  createNewPasskey: '新しいパスキーを作成',
  useCodeInstead: '代わりにリカバリーコードを使用',
  useLinkInstead: '代わりにメールでリンクを受け取る',

  offerCodes:
    'ログインできなくなる事態に備えましょう。リカバリーコードがあれば、パスキーを紛失してもアカウントを復旧できます。',
  createCodes: 'リカバリーコードを作成',
  skip: '後で',
  saveCodes: 'リカバリーコードを保存',
  keepCodes:
    '各コードは1回だけ使えます。このデバイス以外の安全な場所に保管してください。コードは再表示されません。',
  copy: 'コピー',
  codesCopied: 'コードをコピーしました。',
  copyFailed: 'ブラウザで許可されませんでした。コードを選択して、手動でコピーしてください。',
  download: 'ダウンロード',
  codesFileName: '{site}-リカバリーコード.txt',
  codesFileHeading: '{site} のリカバリーコードです。各コードは1回だけ使えます。',
  codesSaved: '保存しました',
  codesLeft: '未使用のコード：{count}個',
  noCodes: 'リカバリーコードはありません。',
  replaceCodes: '新しいコードを作成',
  confirmReplaceCodes: 'コードを置き換えますか？現在のコードは使えなくなります。',
  replace: '置き換える',

  offerTitle: '次回からすばやくログイン',
  offerAfterPassword:
    'パスキーを追加すると、パスワードの代わりに指紋認証、顔認証、または画面ロックでログインできます。',
  offerAfterOtherDevice:
    '別のデバイスのパスキーでログインしました。このデバイスにも追加すると、次回から別のデバイスは不要になります。',
  offerAlreadyAdded: 'このデバイスには、このアカウントのパスキーがすでにあります。',
  offerWarning:
    'パスキーはご自身のデバイスにのみ追加してください。ロックを解除できる人は誰でも、あなたとしてログインできます。',

  noSessions: 'パスキーによるセッションはありません。',
  browserOnSystem: '{system} の {browser}',
  unknownDevice: '不明なデバイス',
  thisDevice: 'このデバイス',
  trustedDevice: '信頼済みのデバイス',
  signedInSince: 'ログイン：{date}',
  trustedSince: '信頼の開始：{date}',
  ipAddress: 'IPアドレス：{ip}',
  endSession: 'セッションを終了',
  sessionEnded: 'セッションを終了しました。',
  endTrust: '信頼を解除',
  trustEnded: 'デバイスの信頼を解除しました。',
  olderSessions:
    'この一覧に表示されていない古いセッションがあります。ほかのセッションをすべて終了すると、それらも終了します。',
  endOtherSessions: '他のセッションをすべて終了',
  otherSessionsEnded: '他のセッションをすべて終了しました。',
  signOut: 'ログアウト',
  signedOut: 'ログアウトしました。',

  lockDown: 'アカウントを保護',
  lockDownEffects: '続行すると、次のようになります。',
  lockDownPasskeys: '残すパスキー以外は、すべて無効になります。',
  lockDownSessions:
    'このセッションを含むすべてのパスキーのセッションが終了し、デバイスの信頼もすべて解除されます。',
  lockDownCodes: 'リカバリーコードがある場合は、使えなくなります。',
  lockDownLeaves: 'メールアドレスとパスワード（ある場合）は変わりません。',
  chooseKeptPasskey: '残すパスキーを選んでください。そのパスキーで本人確認を行います。',
  confirmLockDown: '今すぐ保護',
  lockedDown: 'アカウントを保護しました。続けて次の操作を行ってください。',
  probablyLockedDown:
    'アカウントはおそらく保護されましたが、サーバーからの確認がありません。ログイン後、ほかのパスキーが無効になっていることを確認してください。',
  nextSignIn: '残したパスキーでもう一度ログインします。',
  nextPassword: 'パスワードもある場合は、変更します。',
  nextPasskeys: 'パスキーを確認します。手元にあるものは有効にし、それ以外は削除します。',
  nextCodes: 'リカバリーコードを使っている場合は、新しく作成します。',

  deleteLostTitle: '紛失したパスキーを削除',
  deleteLostIntro:
    '新しいパスキーを作成しました。古いパスキーを削除するまでは、それを持っている人がログインできる可能性があります。',
  newCodesTitle: 'リカバリーコードを置き換える',
  offerNewCodes:
    'あなたのパスキーを持っていた人は、リカバリーコードを知っている可能性があります。新しいコードを作成すると、古いコードは使えなくなります。',

  passkeyNeeded: '続行するには、アカウントにパスキーが必要です。',
  useNewPasskey: '続行するには、このパスキーを一度使用してください。',
  otherBrowserTitle: 'このリンクをブラウザで開いてください',
  otherBrowserHelp:
    'この画面ではパスキーを使えない場合があります。リンクをコピーして、SafariやChromeなどのブラウザに貼り付けてください。リンクは誰にも渡さないでください。',
  copyLink: 'リンクをコピー',
  linkCopied: 'リンクをコピーしました。',
  useOtherBrowser: '別のブラウザを使う',
  recoveryDisablesOthers:
    '作成すると、ほかのパスキーとリカバリーコードは無効になり、ほかのすべての場所からログアウトされます。',
  ownLogin: '別の方法でログイン',
  signingOut: 'ログアウトしています…',
  notSignedOut:
    'サーバーでログアウトを確認できなかったため、まだログインしている可能性があります。このデバイスを離れる前に、もう一度ログアウトしてください。',

  editEmail: 'メールアドレスを変更',
  newEmail: '新しいメールアドレス',
  sameEmail: '現在のメールアドレスと同じです。',
  emailChangeSent:
    'まだ変更されていません。完了するには、次のアドレスに送信したリンクを開いてください。',
  useOtherPasskey: '別のパスキーを使用',
  confirmEmailIntro:
    'このリンクの送信先が、アカウントのメールアドレスになります。先にログインが必要な場合があります。',
  confirmEmail: '新しいアドレスを確認',
  emailChanged: 'メールアドレスを変更しました',
  emailChangedHelp: '今後、アカウントでは次のアドレスを使用します。',
  signInThenOpenLink: 'ログインしてから、もう一度リンクを開いてください。',
  lockDownEmail:
    'メールアドレスは {email} です。正しくない場合は、アカウントを保護した後に変更してください。',
  nextEmail: '{email} がご自身のメールアドレスでない場合は、変更します。',
  email_link_invalid:
    'このリンクは、有効期限が切れているか、すでに使用されているか、ログイン中のアカウントとは別のアカウントのものです。アカウントページで新しいリンクを取得できます。',
  passkey_too_new:
    'このパスキーは作成されたばかりのため、この操作には使えません。以前からあるパスキーを使うか、作成から3日経つまでお待ちください。',
  passkeys_elsewhere:
    'このアカウントには、私たちが運営する別のサイト用のパスキーもあります。先にそのサイトで削除するか、無効にしてください。',

  deleteAccount: 'アカウントを削除',
  confirmDeleteAccount: 'アカウント {email} を削除しますか？',
  deleteAccountEffects:
    'すべての場所からログアウトされ、パスキーは使えなくなります。この操作は元に戻せません。',
  deleteAccountNow: '今すぐアカウントを削除',
  accountDeleted: 'アカウントを削除しました。',
  probablyDeleted: 'アカウントはおそらく削除されましたが、サーバーからの確認がありません。',
  removeOldPasskey:
    'デバイスやパスワードマネージャーにこのアカウントのパスキーが残っている場合は、削除してかまいません。',

  signUpCodeIntro:
    'このデバイスでパスキーを作成する場合は、メールに記載されたコードを入力してください。',
  signUpCode: 'メールに記載されたコード',
  sign_up_code_invalid:
    'コードが正しくないか、使えなくなっています。コードを確認するか、メールを再送信してください。',

  mayBeRecovered:
    '接続が切れる前に、新しいパスキーが保存された可能性があります。別のコードを使う前に、そのパスキーでログインしてみてください。',
  codesUnsaved:
    '保存していない新しいコードが作成された可能性があります。その場合、以前のコードは使えません。念のため、新しいコードを作成してください。',
  authenticator_failed:
    'デバイスまたはパスワードマネージャーで問題が発生しました。ロックを解除してもう一度試すか、別のものを使ってください。',

  failed: '問題が発生しました。もう一度お試しください。',
  refused: 'このアカウントまたはパスキーでは許可されていません。',
  nameInvalid: 'この名前は使用できません。別の名前か、より短い名前を入力してください。',
  cancelled: 'パスキーは使用されませんでした。準備ができたら、もう一度お試しください。',
  already_registered:
    'このデバイスには、このアカウントのパスキーがすでにあります。別のデバイスかセキュリティキーをお使いください。',
  passkey_not_found:
    'このパスキーはすでに削除されています。再試行すると、最新の一覧が表示されます。',
  unsupported:
    'このブラウザまたはデバイスでは、ここでパスキーを使用できません。別のものでお試しください。',
  wrong_domain: 'このサイトのアドレスではパスキーが設定されていません。',
  network: 'サーバーに接続できません。接続を確認して、もう一度お試しください。',
  challenge_expired: '時間切れになりました。もう一度お試しください。',
  unknown_credential:
    'このパスキーは削除されています。別のパスキーを使うか、他の方法でログインしてください。',
  credential_not_allowed:
    'このパスキーはここでは使用できません。別のパスキーを使うか、他の方法でログインしてください。',
  passkey_disabled: 'このパスキーは無効になっています。',
  counter_regressed:
    'このパスキーは複製された可能性があるため、拒否されました。別のパスキーを使うか、他の方法でログインしてください。',
  passkey_required: 'この操作にはパスキーが必要ですが、有効なパスキーがありません。',
  user_not_verified: 'この操作には、PIN、指紋、または顔による認証が必要です。',
  unauthenticated: 'セッションが終了しました。もう一度ログインしてください。',
  user_inactive: 'このアカウントは有効ではありません。',
  too_many_passkeys: 'パスキーの数が上限に達しています。先にいずれかを削除してください。',
  account_exists: 'このメールアドレスのアカウントはすでに存在します。',
  last_passkey:
    '有効なパスキーはこれだけで、ログインに必要です。先に別のパスキーを追加してください。',
  recovery_code_invalid:
    'コードがこのメールアドレスと一致しないか、すでに使用されています。両方を確認するか、別のコードをお試しください。',
  recovery_codes_changed:
    'このページを開いた後にリカバリーコードが変更されたため、置き換えは行われませんでした。新しいコードを作成すると、現在のコードは無効になります。',
  rate_limited: '試行回数が多すぎます。1分待ってから、もう一度お試しください。',
  validation_failed: '入力内容を確認して、もう一度お試しください。',
} satisfies Translation;
