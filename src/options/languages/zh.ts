import type { ServerText } from './en.js';

const TIME = '时间：{time}';
const DETAILS = `通行密钥提供方：{provider}\n${TIME}`;
const NOT_YOU =
  '如果这不是您本人的操作，请立即登录 {site}。请移除所有您不认识的通行密钥，结束其他会话，并更换恢复码和密码（如有）。如果无法登录，请恢复账号或联系我们。\n\n最稳妥的做法是保护账号。请在以下页面选择“发现异常？”：\n{manageUrl}';
const CHECK_PASSKEYS = '您可以在以下页面检查通行密钥：\n{manageUrl}';

export const zh: ServerText = {
  defaultLabel: '通行密钥',
  unknownProvider: '未知',
  pages: {
    signUpTitle: '创建账号',
    loginTitle: '登录',
    verifyTitle: '验证您的身份',
    enrollTitle: '创建通行密钥',
    recoverTitle: '通行密钥丢失了？',
    accountTitle: '登录与安全',
    signedInAs: '当前登录账号：{email}',
    backToSite: '返回 {site}',
    manageTitle: '您的通行密钥',
    manageIntro:
      '借助通行密钥，您可以通过指纹、面孔或屏幕锁定登录。已同步的通行密钥可在使用同一密码管理工具的所有设备上使用。',
    codesTitle: '恢复码',
    codesIntro: '如果通行密钥丢失，您可以用恢复码创建新的通行密钥。',
    sessionsTitle: '已登录的设备',
    sessionsIntro: '如有您不认识的会话，请将其结束。',
    lockDownTitle: '发现异常？',
    lockDownIntro: '如果其他人可能进入过您的账号，请保护账号。',
    notLoaded: '此页面尚未加载完成。如果没有反应，请重新加载。',
    needsScript: '通行密钥需要 JavaScript。请启用后重新加载此页面。',
  },
  mails: {
    sign_up: {
      subject: '请完成 {site} 账号的创建',
      body: '请打开以下链接，为 {email} 创建通行密钥。之后，您即可通过指纹、面孔或屏幕锁定登录 {site}。\n\n{link}\n\n此链接只能使用一次，有效期为 {duration}。如果这不是您本人的请求，请忽略此邮件，我们不会创建账号。',
      action: '创建通行密钥',
    },
    account_exists: {
      subject: '您已有 {site} 账号',
      body: '您好：\n\n有人尝试使用 {email} 注册 {site}，但此地址已注册账号。您的账号没有任何变化。\n\n如果是您本人，请直接登录。如果不是，可以忽略此邮件。\n\n您可以在以下页面登录：\n{loginUrl}',
    },
    recovery: {
      subject: '恢复您的 {site} 账号',
      body: '您好：\n\n请打开以下链接，为 {site} 创建新的通行密钥。创建后，其他所有会话都将结束，您的其他通行密钥将被停用，所有恢复码也将失效。\n\n{link}\n\n此链接只能使用一次，有效期为 {duration}。请勿转发给他人。如果这不是您本人的请求，请忽略此邮件，您的账号不会有任何变化。',
      action: '创建新的通行密钥',
    },
    passkey_added: {
      subject: '您的 {site} 账号添加了通行密钥',
      body: `您好：\n\n您的账号添加了一个通行密钥。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: '您的 {site} 账号有一个通行密钥已重新启用',
      body: `您好：\n\n您的账号中一个已停用的通行密钥已重新启用。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: '您的 {site} 账号移除了通行密钥',
      body: `您好：\n\n您的账号移除了一个通行密钥。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: '您的 {site} 账号有一个通行密钥已被停用',
      body: `您好：\n\n您的一个通行密钥可能已被复制，因此我们已将其停用。\n\n${DETAILS}\n\n请使用其他通行密钥登录 {site}，并替换已停用的通行密钥。如果没有其他通行密钥，请恢复账号或联系我们。\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: '您的 {site} 账号已创建新的恢复码',
      body: `您好：\n\n您的账号已创建新的恢复码。之前的恢复码均已失效。\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: '您的 {site} 账号已恢复',
      body: `您好：\n\n您的账号已通过新的通行密钥恢复，其他所有会话均已结束。\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: '您的 {site} 账号已受到保护',
      body: `您好：\n\n您的账号已受到保护。所有会话均已结束，恢复码均已失效，只有一个通行密钥仍处于启用状态。\n\n${DETAILS}\n\n如果您有密码，请更改。如果这不是您本人的操作，请立即恢复账号或联系我们。\n\n${CHECK_PASSKEYS}`,
    },
  },
};
