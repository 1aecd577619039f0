import './styles/layout.css';
import './styles/widgets.css';
import { controls } from './deck/controls.ts';
import { header } from './deck/header.ts';
import { keyingPanel } from './deck/keying.ts';
import { screen } from './deck/screen.ts';
import { el } from './dom.ts';
import { listenForDigits } from './modem/digits.ts';
import { tab as datapath } from './panels/datapath/tab.ts';
import { tab as experiments } from './panels/experiments/tab.ts';
import { CAPTURE_FILE, PRESET_FILE } from './panels/files/files.ts';
import { tab as files } from './panels/files/tab.ts';
import { tab as hardware } from './panels/hardware/tab.ts';
import { tab as modem } from './panels/modem/tab.ts';
import { tab as play } from './panels/play-tab.ts';
import { tab as scope } from './panels/scope/tab.ts';
import { tab as spurs } from './panels/spurs-tab.ts';
import { tab as waterfall } from './panels/waterfall-tab.ts';
import { tab as waveform } from './panels/waveform/tab.ts';
import { keyboardDeck } from './play/deck.ts';
import { MIDI_FILE } from './play/song-player.ts';
import { keepSettingsInAddress } from './state/address.ts';
import { acceptDrops, listenForDrops } from './widgets/file-input.ts';
import { noticeBoard } from './widgets/notice.ts';
import { tabs } from './widgets/tabs.ts';

keepSettingsInAddress();
listenForDrops();
listenForDigits();
acceptDrops(PRESET_FILE);
acceptDrops(CAPTURE_FILE);
acceptDrops(MIDI_FILE);
document.body.replaceChildren(
  header(),
  el(
    'main',
    { class: 'bench' },
    screen(),
    controls(),
    keyboardDeck(),
    keyingPanel(),
    tabs('Tools', [experiments, play, datapath, scope, spurs, waterfall, waveform, modem, hardware, files]),
  ),
  noticeBoard,
);
