/** A failure that swfgeom reports. Its message is the one that the command would print. */
export class SwfgeomError extends Error {
  /**
   * @param {string} message
   * @param {{cause?: unknown, isFatal?: boolean}} [options]
   */
  constructor(message, options = {}) {
    super(message, options);
    this.name = "SwfgeomError";
    /**
     * Whether swfgeom ran out of memory or met a bug of its own. The document can then no longer be
     * used, but other documents can. After any other failure, the document is as it was.
     */
    this.isFatal = options.isFatal ?? false;
  }
}
