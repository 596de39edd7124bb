export default {
  // MapLibre is most of the bundle, and the page loads from memory.
  build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false, assetsInlineLimit: 0 },
  worker: { format: 'es' },
};
