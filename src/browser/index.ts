export { browserStore } from './browserStore.js';
export { pageHidden } from './pageHidden.js';
export { pageOffline } from './pageOffline.js';
export { shareAcrossTabs } from './tabs/shareAcrossTabs.js';
