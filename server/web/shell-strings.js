export const en = {
  views: 'Views',
  wall: 'Signs',
  editor: 'Editor',
  otherLanguage: '中文',
  unreachable: 'The server is not answering.',
  unreachableHelp:
    'What you see here may be out of date. This page will carry on as soon as it can.',
  cannotOpen: 'This part of the page could not be loaded.',
  tryAgain: 'Try again',
  tokenTitle: 'This server needs its token',
  tokenHelp: 'Ask whoever set the server up. They know it as BXC_TOKEN.',
  token: 'Token',
  tokenWrong: 'The server did not accept that token.',
  tokenKeep: 'Remember it on this device',
  tokenSend: 'Continue',
  tokenForget: 'Sign out',
};

/** @type {typeof en} */
export const zh = {
  views: '页面',
  wall: '显示屏',
  editor: '编辑器',
  otherLanguage: 'English',
  unreachable: '服务器没有响应。',
  unreachableHelp: '这里的内容可能已经过时。连接恢复后，本页会自动更新。',
  cannotOpen: '页面的这一部分未能加载。',
  tryAgain: '重试',
  tokenTitle: '此服务器需要访问令牌',
  tokenHelp: '请向安装服务器的人员索取，即 BXC_TOKEN 的值。',
  token: '访问令牌',
  tokenWrong: '令牌不正确。',
  tokenKeep: '在此设备上记住',
  tokenSend: '继续',
  tokenForget: '退出',
};
