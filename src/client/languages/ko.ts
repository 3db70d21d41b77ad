import type { PasskeyLanguage, Translation } from './en.js';

/** The text of the elements and errors in Korean. */
export const ko: PasskeyLanguage = {
  email: '이메일(선택사항)',
  remember: '로그인 상태 유지',
  trustDevice: '이 기기 신뢰',
  signIn: '패스키로 로그인',
  verify: '패스키로 계속',
  signedIn: '로그인되었습니다.',
  add: '패스키 추가',
  addAnother: '다른 패스키 추가',
  none: '아직 패스키가 없습니다.',
  retry: '다시 시도',
  synced: '동기화됨',
  deviceBound: '기기 전용',
  securityKey: '보안 키',
  phone: '휴대전화 또는 태블릿',
  usedThisSession: '이 세션에 사용됨',
  addedOn: '추가: {date}',
  lastUsed: '마지막 사용: {date}',
  neverUsed: '사용한 적 없음',
  isDisabled: '사용 중지됨',
  defaultLabel: '패스키',
  label: '패스키 이름',
  rename: '이름 변경',
  save: '저장',
  cancel: '취소',
  enable: '사용',
  disable: '사용 중지',
  delete: '삭제',
  confirmDelete: '‘{label}’ 패스키를 삭제할까요? 더 이상 이 패스키로 로그인할 수 없습니다.',
  confirmDisable: '‘{label}’ 패스키를 사용 중지할까요?',
  isLast: '사용 가능한 유일한 패스키이므로 다시 로그인하려면 도움이 필요할 수 있습니다.',
  isCurrent: '이 세션에 사용된 패스키이므로 다시 로그인해야 할 수 있습니다.',
  added: '패스키가 추가되었습니다.',
  saved: '저장되었습니다.',
  deleted: '패스키가 삭제되었습니다.',

  noAccount: '처음이신가요? 계정 만들기',
  haveAccount: '이미 계정이 있나요? 로그인',
  lostPasskey: '패스키를 분실했나요?',
  backToLogin: '로그인으로 돌아가기',
  goToLogin: '로그인으로 이동',
  goToRecovery: '계정 복구',
  continue: '계속',

  signUpIntro:
    '비밀번호가 필요 없습니다. 패스키를 사용해 지문, 얼굴 또는 화면 잠금으로 로그인합니다.',
  accountEmail: '이메일',
  accountName: '이름(선택사항)',
  emailInvalid: '전체 이메일 주소를 입력하세요(예: user@example.com).',
  createAccount: '계정 만들기',
  whatIsPasskey: '패스키란 무엇인가요?',
  aboutPasskeys:
    '패스키는 기기나 비밀번호 관리자에 보관되는 디지털 키입니다. 기기 잠금을 해제하는 것과 같은 방법으로 사용합니다. 지문이나 얼굴 정보는 이 사이트로 전송되지 않습니다.',

  checkMail: '이메일을 확인하세요',
  signUpMailSent: '계속하려면 다음 주소로 보낸 링크를 여세요.',
  recoveryMailSent: '다음 주소로 등록된 계정이 있다면 링크를 보냈습니다.',
  noMail: '도착하는 데 1분 정도 걸릴 수 있습니다. 스팸함도 확인하세요.',
  sendAgain: '다시 보내기',
  sentAgain: '이메일을 다시 요청했습니다. 오지 않으면 마지막으로 받은 링크를 사용하세요.',
  changeEmail: '다른 주소 사용',

  enrollIntro: '이 패스키로 다음 계정에 로그인합니다.',
  enrollWarning:
    '본인 계정이 아니라면 이 페이지를 닫으세요. 계속하면 기기에서 지문, 얼굴 또는 화면 잠금 확인을 요청합니다.',
  createPasskey: '패스키 만들기',
  notCreated: '패스키가 생성되지 않았습니다. 준비되면 다시 시도하세요.',
  passkeyCreated: '패스키가 준비되었습니다',
  passkeyReady: '이제 이 패스키로 로그인할 수 있습니다.',
  loginRefused: '지금은 이 패스키로 로그인하지 못했습니다.',
  linkExpired: '더 이상 유효하지 않은 링크입니다',
  linkExpiredHelp:
    '만료되었거나 이미 사용된 링크입니다. 패스키를 이미 만들었다면 로그인하세요. 그렇지 않다면 새 링크를 요청하세요.',
  linkMissing: '링크를 다시 여세요',
  linkMissingHelp:
    '이 페이지에는 받은 링크 전체가 필요합니다. 링크를 다시 열거나 새 링크를 요청하세요.',
  signUpAgain: '가입 다시 시작',
  alreadySignedUp: '이미 계정이 있습니다',

  recoverByMailIntro:
    '새 패스키를 만들 수 있는 링크를 보내 드립니다. 새 패스키를 만들면 기존 패스키와 복구 코드는 사용할 수 없습니다.',
  recoverByCodeIntro:
    '저장해 둔 복구 코드 중 하나를 입력하세요. 새 패스키를 만들면 다른 모든 곳에서 로그아웃됩니다. 그런 다음 분실한 패스키를 삭제하세요.',
  sendLink: '링크 보내기',
  recoveryCode: '복구 코드',
  createNewPasskey: '새 패스키 만들기',
  useCodeInstead: '대신 복구 코드 사용',
  useLinkInstead: '대신 이메일로 링크 받기',

  offerCodes:
    '한 단계만 더 거치면 로그인하지 못하는 상황을 막을 수 있습니다. 복구 코드가 있으면 패스키를 분실해도 계정을 되찾을 수 있습니다.',
  createCodes: '복구 코드 만들기',
  skip: '나중에',
  saveCodes: '복구 코드를 저장하세요',
  keepCodes:
    '각 코드는 한 번만 사용할 수 있습니다. 이 기기가 아닌 안전한 곳에 보관하세요. 코드는 다시 표시되지 않습니다.',
  copy: '복사',
  codesCopied: '코드가 복사되었습니다.',
  copyFailed: '브라우저에서 허용하지 않았습니다. 코드를 선택해 직접 복사하세요.',
  download: '다운로드',
  codesFileName: '{site}-복구-코드.txt',
  codesFileHeading: '{site} 복구 코드입니다. 각 코드는 한 번만 사용할 수 있습니다.',
  codesSaved: '저장했습니다',
  codesLeft: '사용하지 않은 코드: {count}개',
  noCodes: '복구 코드가 없습니다.',
  replaceCodes: '새 코드 만들기',
  confirmReplaceCodes: '코드를 교체할까요? 현재 코드는 더 이상 사용할 수 없습니다.',
  replace: '교체',

  offerTitle: '다음에는 더 빠르게 로그인하세요',
  offerAfterPassword:
    '패스키를 추가하면 비밀번호 대신 지문, 얼굴 또는 화면 잠금으로 로그인할 수 있습니다.',
  offerAfterOtherDevice:
    '다른 기기의 패스키로 로그인했습니다. 이 기기에도 추가하면 다음부터는 다른 기기가 필요 없습니다.',
  offerAlreadyAdded: '이 기기에는 이미 이 계정의 패스키가 있습니다.',
  offerWarning:
    '본인 기기에만 패스키를 추가하세요. 기기 잠금을 해제할 수 있는 사람은 누구나 이 계정에 로그인할 수 있습니다.',

  noSessions: '패스키 세션이 없습니다.',
  browserOnSystem: '{system}의 {browser}',
  unknownDevice: '알 수 없는 기기',
  thisDevice: '이 기기',
  trustedDevice: '신뢰하는 기기',
  signedInSince: '로그인: {date}',
  trustedSince: '신뢰 시작: {date}',
  ipAddress: 'IP 주소 {ip}',
  endSession: '세션 종료',
  sessionEnded: '세션이 종료되었습니다.',
  endTrust: '신뢰 해제',
  trustEnded: '해당 기기를 더 이상 신뢰하지 않습니다.',
  olderSessions:
    '이 목록에 표시되지 않은 이전 세션이 있습니다. 다른 세션을 모두 종료하면 그 세션도 함께 종료됩니다.',
  endOtherSessions: '다른 모든 세션 종료',
  otherSessionsEnded: '다른 모든 세션이 종료되었습니다.',
  signOut: '로그아웃',
  signedOut: '로그아웃되었습니다.',

  lockDown: '내 계정 보호',
  lockDownEffects: '계속하면 다음과 같이 됩니다.',
  lockDownPasskeys: '남겨 둘 패스키를 제외한 모든 패스키가 사용 중지됩니다.',
  lockDownSessions: '이 세션을 포함한 모든 패스키 세션이 종료되고, 모든 기기의 신뢰가 해제됩니다.',
  lockDownCodes: '복구 코드가 있다면 더 이상 사용할 수 없습니다.',
  lockDownLeaves: '이메일 주소와 비밀번호(있는 경우)는 바뀌지 않습니다.',
  chooseKeptPasskey: '남겨 둘 패스키를 선택하세요. 이 패스키로 본인 확인을 합니다.',
  confirmLockDown: '지금 보호',
  lockedDown: '계정을 보호했습니다. 이어서 다음을 진행하세요.',
  probablyLockedDown:
    '계정이 보호된 것으로 보이지만 서버가 확인해 주지 않았습니다. 로그인한 후 다른 패스키가 사용 중지되었는지 확인하세요.',
  nextSignIn: '남겨 둔 패스키로 다시 로그인하세요.',
  nextPassword: '비밀번호도 있다면 변경하세요.',
  nextPasskeys:
    '패스키를 확인하세요. 아직 가지고 있는 패스키는 다시 사용하도록 설정하고 나머지는 삭제하세요.',
  nextCodes: '복구 코드를 사용한다면 새로 만드세요.',

  deleteLostTitle: '분실한 패스키 삭제',
  deleteLostIntro:
    '새 패스키가 준비되었습니다. 이전 패스키를 삭제하기 전까지는 그 패스키를 가진 사람이 로그인할 수도 있습니다.',
  newCodesTitle: '복구 코드 교체',
  offerNewCodes:
    '내 패스키를 가지고 있던 사람은 복구 코드를 알고 있을 수 있습니다. 새 코드를 만들면 이전 코드는 사용할 수 없습니다.',

  passkeyNeeded: '계속하려면 계정에 패스키가 필요합니다.',
  useNewPasskey: '계속하려면 지금 패스키를 한 번 사용하세요.',
  otherBrowserTitle: '이 링크를 브라우저에서 여세요',
  otherBrowserHelp:
    '이 창에서는 패스키가 작동하지 않을 수 있습니다. 링크를 복사하여 Safari나 Chrome 같은 브라우저에 붙여 넣으세요. 링크를 다른 사람에게 전달하지 마세요.',
  copyLink: '링크 복사',
  linkCopied: '링크를 복사했습니다.',
  useOtherBrowser: '다른 브라우저 사용',
  recoveryDisablesOthers:
    '패스키를 만들면 다른 패스키가 사용 중지되고 복구 코드가 취소되며 다른 모든 곳에서 로그아웃됩니다.',
  ownLogin: '다른 방법으로 로그인',
  signingOut: '로그아웃 중…',
  notSignedOut:
    '서버가 로그아웃을 확인하지 않아 아직 로그인되어 있을 수 있습니다. 이 기기를 떠나기 전에 다시 로그아웃하세요.',

  editEmail: '이메일 주소 변경',
  newEmail: '새 이메일 주소',
  sameEmail: '현재 이메일 주소와 같습니다.',
  emailChangeSent: '아직 변경되지 않았습니다. 완료하려면 다음 주소로 보낸 링크를 여세요.',
  useOtherPasskey: '다른 패스키 사용',
  confirmEmailIntro:
    '이 링크를 받은 주소가 계정의 이메일 주소가 됩니다. 먼저 로그인해야 할 수도 있습니다.',
  confirmEmail: '새 주소 확인',
  emailChanged: '이메일 주소가 변경되었습니다',
  emailChangedHelp: '이제부터 계정에 다음 주소가 사용됩니다.',
  signInThenOpenLink: '먼저 로그인한 후 링크를 다시 여세요.',
  lockDownEmail: '현재 이메일 주소는 {email}입니다. 잘못된 주소라면 계정을 보호한 후 변경하세요.',
  nextEmail: '{email} 주소가 본인의 이메일 주소가 아니라면 변경하세요.',
  email_link_invalid:
    '만료되었거나, 이미 사용되었거나, 로그인된 계정이 아닌 다른 계정의 링크입니다. 계정 페이지에서 새 링크를 요청할 수 있습니다.',
  passkey_too_new:
    '이 패스키는 만든 지 얼마 되지 않아 이 작업에 사용할 수 없습니다. 더 오래된 패스키를 사용하거나 만든 지 3일이 지날 때까지 기다리세요.',
  passkeys_elsewhere:
    '계정에 저희가 운영하는 다른 사이트의 패스키도 있습니다. 먼저 해당 사이트에서 삭제하거나 사용 중지하세요.',

  deleteAccount: '내 계정 삭제',
  confirmDeleteAccount: '{email} 계정을 삭제할까요?',
  deleteAccountEffects:
    '모든 곳에서 로그아웃되며 패스키를 더 이상 사용할 수 없습니다. 이 작업은 되돌릴 수 없습니다.',
  deleteAccountNow: '지금 계정 삭제',
  accountDeleted: '계정이 삭제되었습니다.',
  probablyDeleted: '계정이 삭제된 것으로 보이지만 서버가 확인해 주지 않았습니다.',
  removeOldPasskey: '기기나 비밀번호 관리자에 이 계정의 패스키가 아직 표시된다면 삭제해도 됩니다.',

  signUpCodeIntro: '또는 이 기기에서 패스키를 만들려면 이메일에 있는 코드를 입력하세요.',
  signUpCode: '이메일로 받은 코드',
  sign_up_code_invalid:
    '코드가 잘못되었거나 더 이상 사용할 수 없습니다. 코드를 확인하거나 이메일을 다시 요청하세요.',

  mayBeRecovered:
    '연결이 끊기기 전에 새 패스키가 저장되었을 수 있습니다. 다른 코드를 사용하기 전에 그 패스키로 로그인해 보세요.',
  codesUnsaved:
    '저장하지 않은 새 코드가 만들어졌을 수 있습니다. 이 경우 이전 코드는 더 이상 작동하지 않습니다. 안전을 위해 새 코드를 만드세요.',
  authenticator_failed:
    '기기 또는 비밀번호 관리자에서 문제가 발생했습니다. 잠금을 해제하고 다시 시도하거나 다른 기기를 사용하세요.',

  failed: '문제가 발생했습니다. 다시 시도하세요.',
  refused: '이 계정 또는 패스키에는 허용되지 않는 작업입니다.',
  nameInvalid: '사용할 수 없는 이름입니다. 다른 이름이나 더 짧은 이름을 입력하세요.',
  cancelled: '패스키가 사용되지 않았습니다. 준비되면 다시 시도하세요.',
  already_registered:
    '이 기기에는 이미 이 계정의 패스키가 있습니다. 다른 기기나 보안 키를 사용하세요.',
  passkey_not_found: '이미 삭제된 패스키입니다. 다시 시도하면 최신 목록이 표시됩니다.',
  unsupported:
    '이 브라우저 또는 기기로는 여기에서 패스키를 사용할 수 없습니다. 다른 브라우저나 기기를 사용해 보세요.',
  wrong_domain: '이 웹 주소에는 패스키가 설정되어 있지 않습니다.',
  network: '서버에 연결할 수 없습니다. 연결을 확인하고 다시 시도하세요.',
  challenge_expired: '시간이 초과되었습니다. 다시 시도하세요.',
  unknown_credential: '삭제된 패스키입니다. 다른 패스키를 사용하거나 다른 방법으로 로그인하세요.',
  credential_not_allowed:
    '여기에서 사용할 수 없는 패스키입니다. 다른 패스키를 사용하거나 다른 방법으로 로그인하세요.',
  passkey_disabled: '사용 중지된 패스키입니다.',
  counter_regressed:
    '이 패스키는 복제되었을 가능성이 있어 거부되었습니다. 다른 패스키를 사용하거나 다른 방법으로 로그인하세요.',
  passkey_required: '이 작업에는 패스키가 필요하지만 사용 가능한 패스키가 없습니다.',
  user_not_verified: '이 작업에는 PIN, 지문 또는 얼굴 확인이 필요합니다.',
  unauthenticated: '세션이 종료되었습니다. 다시 로그인하세요.',
  user_inactive: '활성 상태가 아닌 계정입니다.',
  too_many_passkeys: '패스키 수가 한도에 도달했습니다. 먼저 하나를 삭제하세요.',
  account_exists: '이 이메일로 등록된 계정이 이미 있습니다.',
  last_passkey: '사용 가능한 유일한 패스키이며 로그인에 필요합니다. 먼저 다른 패스키를 추가하세요.',
  recovery_code_invalid:
    '코드가 이 이메일과 일치하지 않거나 이미 사용되었습니다. 둘 다 확인하거나 다른 코드를 사용해 보세요.',
  recovery_codes_changed:
    '이 페이지를 연 후 복구 코드가 변경되어 아무것도 교체되지 않았습니다. 새 코드를 만들면 현재 코드는 사용할 수 없게 됩니다.',
  rate_limited: '시도 횟수가 너무 많습니다. 1분 후에 다시 시도하세요.',
  validation_failed: '입력한 내용을 확인하고 다시 시도하세요.',
} satisfies Translation;
