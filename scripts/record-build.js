// After `npm run build`: spares `npm start`, `npm test` and `npm pack` a build of the same sources.
import { recordBuild } from './setup.js';

recordBuild();
