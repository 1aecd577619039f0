# What 1.1.0 added. It runs after the script of 1.0.0, and uses that one's files and variables.
TABLE='--waveform wavetable.wav --frame 2 --frame-length 2048'
CODES='--radix decimal --coding twos-complement --bits 16 --hold 1'

phasewheel tone -f 440 $TABLE -o frame.wav
phasewheel spurs -f 440 $TABLE
phasewheel send --text HI --mode fsk $TABLE -o frame.wav
phasewheel sweep --seconds 0.01 $TABLE -o frame.wav
phasewheel export $TABLE -o frame.hex
phasewheel midi song.mid $TABLE --fm-ratio 2 --fm-depth 1 --fm-decay 0.5 --fm-sustain 0.2 --level 0.5 -o song.wav
phasewheel midi song.mid --sound auto --no-band-limit -o song.wav
phasewheel render take.json -o take.wav

phasewheel tone -f 1728 $SHORT --samples 16384 -o tone.csv
phasewheel analyze tone.csv --clock 48k --column sin $CODES --full-scale 32767 --start 20ms --length 8192 \
  --plot tone.svg --min-sfdr 47 --min-sinad 40 | has '48\.'
has '<svg' < tone.svg
tail -c 65536 tone.wav > tone.bin
phasewheel analyze tone.bin --raw s16 --clock 48k --json | has '"sfdr": *48\.'

phasewheel compare tone.csv tone.csv --tolerance 1 --align --column sin --expected-column sin $CODES --json | has '"equal": *true'
cp tone.bin tone.s16
phasewheel compare tone.s16 tone.bin --raw s16
phasewheel compare take.json take.wav

phasewheel spurs -f 12k --images --filter-order 3 --filter-corner 20k --json | has '"frequency": *36000'

phasewheel send --text 'RY 73' --mode rtty --reverse --shape -o rtty.wav
phasewheel receive rtty.wav --mode rtty --reverse --shape --unshift | has 'RY 73'
tail -c +45 rtty.wav | phasewheel receive - --raw s16 --clock 48k --mode rtty --reverse --no-unshift | has 'RY 73'

phasewheel design --sfdr 40 -f 1k --points 4096 --json | has '"designs"'
phasewheel design --sfdr 40 --frequency 1k --points 4096
phasewheel ad9837 --chip ad9837b --clock 16M --frequency 1M --json | has '"fcw": *16777216'
phasewheel export $SHORT --storage quarter --omit-last -o - --format hex | grep -ci '^[0-9a-f]\+$' | has '^64$'

phasewheel verilog $NCO --name dds --no-pcw --no-acw --output iq --out dds.v --json | has latency
has 'module dds' < dds.v
phasewheel verilog $SHORT $TABLE -o - | has 'module phasewheel_nco'
phasewheel verilog job.json --testbench -o nco.v
has module < nco_tb.v
