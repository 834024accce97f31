// A trouble is a state or the kind of a notice. Its cure must fit three lines of a tile on a phone.

export const en = {
  states: {
    online: 'Online',
    updating: 'Updating',
    offline: 'Offline',
    failed: 'Failed',
    unknown: 'Unknown',
  },
  heard: (/** @type {string} */ when) => `Heard ${when}`,
  neverHeard: 'Not heard from yet',
  justNow: 'just now',
  sending: (/** @type {number} */ percent) => `Sending ${percent}%`,
  model: 'Pictures are our model of what each sign has accepted. They are not from a camera.',
  pictureOf: (/** @type {string} */ name) => `What ${name} should be showing`,
  noPicture: 'No picture yet',
  troubles: {
    offline: {
      title: 'The sign is not answering',
      cure: 'Check its power, and its cable or network. It will catch up by itself when it is back.',
    },
    failed: {
      title: 'The sign cannot be updated',
      cure: 'It answers, but has not taken its content. Pass the details to whoever looks after it.',
    },
    off: {
      title: 'The screen is dark',
      cure: 'Switch it on or raise its brightness, on the sign’s own page here.',
    },
    'other-programs': {
      title: 'The sign has other programs',
      cure: 'They may play in place of yours. Start the server with --prune to delete them.',
    },
    clock: {
      title: 'The sign’s clock is wrong',
      cure: 'Times and schedules will be out. Check the server’s clock, then the card’s battery.',
    },
    'missing-font': {
      title: 'The sign lacks a font',
      cure: 'Text in that font will not show. Add the font in the editor, and deploy.',
    },
    'font-size': {
      title: 'A font is of another size',
      cure: 'Text may be cut off. Correct the font’s size in the editor, and deploy.',
    },
    'missing-pictures': {
      title: 'The sign lacks some pictures',
      cure: 'They will not show. Add them in the editor, and deploy.',
    },
    'live-areas': {
      title: 'Other live text is showing',
      cure: 'It may cover yours. Stop whatever sends it, then remove it with “bxc ctl clear”.',
    },
    changed: {
      title: 'The content was changed by a command',
      cure: 'Deploy from the editor, or reload the server, to put yours back.',
    },
  },
  otherTrouble: 'The sign needs attention',
};

/** @type {typeof en} */
export const zh = {
  states: {
    online: '在线',
    updating: '更新中',
    offline: '离线',
    failed: '失败',
    unknown: '未知',
  },
  heard: (when) => `上次响应：${when}`,
  neverHeard: '尚无响应',
  justNow: '刚刚',
  sending: (percent) => `已发送 ${percent}%`,
  model: '画面根据显示屏已接收的内容模拟，并非实拍。',
  pictureOf: (name) => `${name} 应显示的画面`,
  noPicture: '暂无画面',
  troubles: {
    offline: {
      title: '显示屏没有响应',
      cure: '请检查它的电源、通信线和网络。连接恢复后会自动补发内容。',
    },
    failed: {
      title: '显示屏无法更新',
      cure: '它有响应，但未能接收内容。请把详细信息转告维护人员。',
    },
    off: {
      title: '屏幕未点亮',
      cure: '请在该显示屏的页面中开屏，或调高亮度。',
    },
    'other-programs': {
      title: '显示屏上还有其他节目',
      cure: '它们可能会占用播放时间。启动服务器时加上 --prune 即可删除。',
    },
    clock: {
      title: '显示屏的时钟不准',
      cure: '时间显示和定时播放都会出错。请先检查服务器的时间，再检查控制卡的电池。',
    },
    'missing-font': {
      title: '显示屏缺少字库',
      cure: '使用该字库的文字无法显示。请在编辑器中添加字库，然后发布。',
    },
    'font-size': {
      title: '字库尺寸不符',
      cure: '文字可能显示不全。请在编辑器中改正字库尺寸，然后发布。',
    },
    'missing-pictures': {
      title: '显示屏缺少图片',
      cure: '这些图片无法显示。请在编辑器中添加图片，然后发布。',
    },
    'live-areas': {
      title: '显示屏上有其他动态区',
      cure: '它可能遮住您的内容。请先停止发送它的程序，再用“bxc ctl clear”清除。',
    },
    changed: {
      title: '内容已被命令改动',
      cure: '在编辑器中重新发布，或让服务器重新加载，即可恢复。',
    },
  },
  otherTrouble: '显示屏需要处理',
};
