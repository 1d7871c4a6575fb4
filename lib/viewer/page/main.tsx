import { render } from 'preact';
import { App } from './app.tsx';
import { followAddress } from './state/view.ts';
import { watchProject } from './state/project.ts';

followAddress();
watchProject();
render(<App />, document.getElementById('app')!);
