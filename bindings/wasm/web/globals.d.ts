interface HTMLIFrameElement {
  editorHost: import("./editor.js").EditorHost;
}

/** This exists in Workers, whose types cannot be loaded together with those of the DOM. */
declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

/** What the page uses of a `FileSystemHandle`. Only a file has `getFile`, and only a directory has `values`. */
interface DroppedHandle {
  kind: "file" | "directory";
  name: string;
  getFile(): Promise<File>;
  values(): AsyncIterable<DroppedHandle>;
}

interface DataTransferItem {
  getAsFileSystemHandle?(): Promise<DroppedHandle | null>;
}
