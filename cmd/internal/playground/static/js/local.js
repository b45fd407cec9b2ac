// The browser's own storage, which may be full or switched off.

const prefix = 'vtcl:';

export const local = {
  /** @param {string} key */
  get(key) {
    try {
      return localStorage.getItem(prefix + key);
    } catch {
      return null;
    }
  },

  /**
   * Stores a text, or removes the key if that is empty. Returns whether it worked.
   * @param {string} key
   * @param {string} text
   */
  set(key, text) {
    try {
      if (text) localStorage.setItem(prefix + key, text);
      else localStorage.removeItem(prefix + key);
      return true;
    } catch {
      return false;
    }
  },
};
