// The entry `ekernel/viewer`, for Node only.
export { serveViewer, type Viewer, type ViewerOptions } from './server.js';
