export const en = {
  back: '← All signs',
  noSuchSign: 'This server has no sign of that name.',
  detail: 'Details: ',

  values: 'Values',
  noValues: 'This sign shows no live values.',
  noValue: 'No value',
  set: (/** @type {string} */ when) => `Set ${when}`,
  unsent: 'Not sent yet',
  preview: 'Preview: not on the sign yet',
  previewWarns: 'This will not show just as it was typed.',
  send: 'Send to the sign',
  discard: 'Discard changes',
  sent: 'Sent. The picture changes when the sign has accepted it.',
  kept: 'Kept. The sign will get it when it is back.',
  notSent: 'That was not sent.',
  unanswered: 'The server did not answer, so that may not have been sent.',

  settings: 'Power and brightness',
  power: 'Screen',
  on: 'On',
  off: 'Off',
  brightness: 'Brightness',
  notNow: 'These can be changed only while the sign is answering.',

  files: 'Files',
  noFiles: 'The source makes no files for this sign.',
  kinds: { program: 'Program', font: 'Font', pictures: 'Pictures', config: 'Settings' },
  onCard: 'On the sign',
  notOnCard: 'Not confirmed',

  about: 'About this sign',
  target: 'Connection',
  size: 'LEDs',

  events: 'Recent events',
  noEvents: 'Nothing has happened since the server started.',
  // The log is in English. These are its commonest lines; $1 is the part that varies.
};

/** @type {typeof en} */
export const zh = {
  back: '← 全部显示屏',
  noSuchSign: '此服务器没有这个名称的显示屏。',
  detail: '详细信息：',

  values: '实时内容',
  noValues: '此显示屏没有实时内容。',
  noValue: '暂无内容',
  set: (when) => `${when}设置`,
  unsent: '尚未发送',
  preview: '预览：尚未发送到显示屏',
  previewWarns: '实际显示会与输入的内容不同。',
  send: '发送到显示屏',
  discard: '放弃修改',
  sent: '已发送。显示屏接收后，画面会随之更新。',
  kept: '已保存。显示屏恢复连接后会自动补发。',
  notSent: '未能发送。',
  unanswered: '服务器没有响应，可能未能发送。',

  settings: '开关屏与亮度',
  power: '屏幕',
  on: '开',
  off: '关',
  brightness: '亮度',
  notNow: '显示屏有响应时才能调整。',

  files: '文件',
  noFiles: '源文件没有为此显示屏生成文件。',
  kinds: { program: '节目', font: '字库', pictures: '图片库', config: '参数' },
  onCard: '已在屏上',
  notOnCard: '尚未确认',

  about: '基本信息',
  target: '连接',
  size: '点阵',

  events: '最近事件',
  noEvents: '服务器启动以来没有事件。',
};
