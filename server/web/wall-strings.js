export const en = {
  title: 'Signs',
  search: 'Search by name or any column',
  show: 'Show',
  groups: { all: 'All', trouble: 'Trouble', updating: 'Updating', well: 'Fine' },
  more: (/** @type {number} */ count) => ` (and ${count} more)`,
  noneFound: 'No sign matches.',
  showAll: 'Show all signs',
  noSigns: 'This server has no signs.',
  noSignsHelp: 'Start it with --to or --fleet to give it some. You can design one without any.',
  toEditor: 'Open the editor',
};

/** @type {typeof en} */
export const zh = {
  title: '显示屏',
  search: '按名称或任意一列搜索',
  show: '筛选',
  groups: { all: '全部', trouble: '需要处理', updating: '更新中', well: '正常' },
  more: (count) => `（另有 ${count} 项）`,
  noneFound: '没有符合条件的显示屏。',
  showAll: '显示全部',
  noSigns: '此服务器还没有显示屏。',
  noSignsHelp: '启动时用 --to 或 --fleet 指定显示屏。没有显示屏也可以先设计画面。',
  toEditor: '打开编辑器',
};
