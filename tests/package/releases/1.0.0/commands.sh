# Every command and flag but `serve`, which the test starts itself. song.mid holds one A4.
SHORT='-N 24 -B 8 -L 16'
NCO='--clock 48k --accumulator-bits 24 --phase-bits 8 --amplitude-bits 16 --storage full --dither none
  --dither-amount 1 --seed 1 --correction none --band-limit --waveform sine'
MODEM='--mode fsk --carrier 1500 --shift 200 --baud 100 --hop --dwell 0.1'

phasewheel -V | has '^[0-9]'
phasewheel --version | has '^[0-9]'
phasewheel -h | has Usage
phasewheel --help | has Usage
phasewheel help tone | has frequency

phasewheel tone -f 1728 $SHORT --seconds 1 -o tone.wav
phasewheel tone --frequency 12k $NCO --phase 90deg --acw 65536 --output sin --samples 1 --out - --format csv | has '^32767$'
phasewheel tone --fcw 0x9374C $SHORT --output iq -o iq.wav

echo '{ "version": 1, "samples": 2, "events": [{ "at": 0, "fcw": 1073741824 }] }' > job.json
phasewheel render job.json -o job.wav
phasewheel render - --out - --format csv < job.json | has '^32767$'

phasewheel midi song.mid $SHORT --mono --glide 0.1 --drums -o song.wav
phasewheel midi song.mid $NCO --voices 4 --attack 0.01 --decay 0.1 --sustain 1 --release 0.1 --a4 442 --output sin \
  --out - --format csv | has '^-[1-9]'

phasewheel analyze tone.wav --clock 48k --points 16384 --json | has '"sfdr": *48\.'
phasewheel analyze iq.wav --iq | has SFDR

phasewheel spurs -f 1728 $SHORT --seconds 1 | has '48\.'
phasewheel spurs --frequency 1728 $NCO --phase 0 --acw 65536 --output sin --samples 16384 --json | has '"level": *-48\.'
phasewheel spurs --fcw 0x9374C $SHORT | has '48\.'

phasewheel send --text HELLO $MODEM --channel-count 4 $NCO --acw 30000 --output sin --out hops.wav --format wav
phasewheel receive hops.wav $MODEM --channel-count 4 --seed 1 --clock 48k | has HELLO
phasewheel send --text HELLO $MODEM --channels 1.5k,2.5k $SHORT -o list.wav
phasewheel receive list.wav $MODEM --channels 1.5k,2.5k --json | has '"text": *"HELLO"'
echo PARIS | phasewheel send --mode morse --wpm 25 -o morse.wav
phasewheel receive morse.wav --mode morse --wpm 25 | has PARIS

phasewheel sweep --from 100 --to 1k --seconds 0.1 --log --step 8 $NCO --acw 30000 --output sin --out sweep.wav --format wav
phasewheel sweep --seconds 0.01 $SHORT -o sweep.json
has '"fcw"' < sweep.json

phasewheel fcw -f 1728 $SHORT --clock 48k --json | has '"fcw": *603980'
phasewheel fcw --frequency 1728 --accumulator-bits 24 --phase-bits 8 --amplitude-bits 16 --truncate --json | has '"fcw": *603979'
phasewheel fcw --fcw 0x40000000 --json | has '"frequency": *12000'
phasewheel fcw --resolution 1 --json | has '"accumulatorBits": *16'

phasewheel design --sfdr 40 --resolution 1 --clock 48k --storage quarter --points 4096 --json | has '"accumulatorBits": *16'

phasewheel ad9837 --clock 16M --frequency 1M --phase 90deg --waveform triangle --json | has '"fcw": *16777216'
echo '0x2100 0x50C7 0x4000 0xC000 0x2000' > words.txt
phasewheel ad9837 words.txt --samples 16 --out chip.csv --format csv
phasewheel ad9837 --frequency 400 --seconds 1ms -o chip.wav
phasewheel ad9833 --frequency 400 --json | has '"fcw": *4295'

phasewheel export $NCO --name rom --out rom.h --json | has rom
phasewheel export $SHORT -o - --format hex | has -i '^7fff$'
phasewheel export job.json --table -o rom.coe
phasewheel export job.json -o vectors.mem
has -i 7fff < vectors.mem
