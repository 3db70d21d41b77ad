import type { ServerText } from './en.js';

const TIME = '시간: {time}';
const DETAILS = `패스키 제공업체: {provider}\n${TIME}`;
const NOT_YOU =
  '본인이 한 일이 아니라면 지금 바로 {site}에 로그인하세요. 모르는 패스키를 모두 삭제하고 다른 세션을 종료한 뒤, 복구 코드와 비밀번호가 있다면 교체하세요. 로그인할 수 없다면 계정을 복구하거나 문의해 주세요.\n\n가장 안전한 방법은 계정을 보호하는 것입니다. 다음 페이지에서 ‘의심스러운 점이 있나요?’를 선택하세요.\n{manageUrl}';
const CHECK_PASSKEYS = '다음 페이지에서 패스키를 확인할 수 있습니다.\n{manageUrl}';

export const ko: ServerText = {
  defaultLabel: '패스키',
  unknownProvider: '알 수 없음',
  pages: {
    signUpTitle: '계정 만들기',
    loginTitle: '로그인',
    verifyTitle: '본인 확인',
    enrollTitle: '패스키 만들기',
    recoverTitle: '패스키를 분실했나요?',
    accountTitle: '로그인 및 보안',
    signedInAs: '{email} 계정으로 로그인됨',
    backToSite: '{site} 사이트로 돌아가기',
    manageTitle: '내 패스키',
    manageIntro:
      '패스키를 사용하면 지문, 얼굴 또는 화면 잠금으로 로그인할 수 있습니다. 동기화된 패스키는 같은 비밀번호 관리자를 사용하는 모든 기기에서 작동합니다.',
    codesTitle: '복구 코드',
    codesIntro: '패스키를 분실해도 복구 코드로 새 패스키를 만들 수 있습니다.',
    sessionsTitle: '로그인된 기기',
    sessionsIntro: '모르는 세션이 있으면 종료하세요.',
    lockDownTitle: '의심스러운 점이 있나요?',
    lockDownIntro: '다른 사람이 계정에 접근했을 수 있다면 계정을 보호하세요.',
    notLoaded: '페이지를 아직 다 불러오지 못했습니다. 아무 반응이 없으면 새로고침하세요.',
    needsScript:
      '패스키를 사용하려면 JavaScript가 필요합니다. JavaScript를 켜고 이 페이지를 새로고침하세요.',
  },
  mails: {
    sign_up: {
      subject: '{site} 계정 만들기를 완료하세요',
      body: '아래 링크를 열어 {email} 계정의 패스키를 만드세요. 이후에는 지문, 얼굴 또는 화면 잠금으로 {site}에 로그인할 수 있습니다.\n\n{link}\n\n링크는 {duration} 동안 한 번만 사용할 수 있습니다. 요청한 적이 없다면 이 메일을 무시하세요. 계정은 생성되지 않습니다.',
      action: '패스키 만들기',
    },
    account_exists: {
      subject: '이미 {site} 계정이 있습니다',
      body: '안녕하세요.\n\n누군가 {email} 주소로 {site}에 가입하려고 했지만 이 주소로 등록된 계정이 이미 있습니다. 변경된 내용은 없습니다.\n\n본인이었다면 로그인하세요. 본인이 아니라면 이 메일을 무시해도 됩니다.\n\n다음 페이지에서 로그인할 수 있습니다.\n{loginUrl}',
    },
    recovery: {
      subject: '{site} 계정 복구 안내',
      body: '안녕하세요.\n\n아래 링크를 열어 {site}의 새 패스키를 만드세요. 새 패스키를 만들면 다른 모든 곳에서 로그아웃되고, 다른 패스키는 사용 중지되며, 복구 코드는 모두 무효가 됩니다.\n\n{link}\n\n링크는 {duration} 동안 한 번만 사용할 수 있습니다. 다른 사람에게 전달하지 마세요. 요청한 적이 없다면 이 메일을 무시하세요. 아무것도 변경되지 않습니다.',
      action: '새 패스키 만들기',
    },
    passkey_added: {
      subject: '{site} 계정에 패스키가 추가되었습니다',
      body: `안녕하세요.\n\n계정에 패스키가 추가되었습니다.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: '{site} 계정의 패스키가 다시 사용 설정되었습니다',
      body: `안녕하세요.\n\n사용 중지되었던 계정의 패스키가 다시 사용 설정되었습니다.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: '{site} 계정에서 패스키가 삭제되었습니다',
      body: `안녕하세요.\n\n계정에서 패스키가 삭제되었습니다.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: '{site} 계정의 패스키가 사용 중지되었습니다',
      body: `안녕하세요.\n\n패스키 하나가 복제되었을 가능성이 있어 사용을 중지했습니다.\n\n${DETAILS}\n\n다른 패스키로 {site}에 로그인한 뒤 사용 중지된 패스키를 교체하세요. 다른 패스키가 없다면 계정을 복구하거나 문의해 주세요.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: '{site} 계정의 새 복구 코드가 생성되었습니다',
      body: `안녕하세요.\n\n계정의 새 복구 코드가 생성되었습니다. 이전 코드는 더 이상 사용할 수 없습니다.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: '{site} 계정이 복구되었습니다',
      body: `안녕하세요.\n\n새 패스키로 계정이 복구되었으며 다른 모든 곳에서 로그아웃되었습니다.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: '{site} 계정이 보호 조치되었습니다',
      body: `안녕하세요.\n\n계정이 보호 조치되었습니다. 모든 세션이 종료되고 복구 코드가 취소되었으며 패스키 하나만 사용할 수 있습니다.\n\n${DETAILS}\n\n비밀번호가 있다면 변경하세요. 본인이 한 일이 아니라면 지금 바로 계정을 복구하거나 문의해 주세요.\n\n${CHECK_PASSKEYS}`,
    },
  },
};
