"""read_abf.py FOLDER FILE...: describes ABF files as Neo reads them, and saves their samples in FOLDER, channel by channel."""
import json
import os
import sys

import numpy as np
from neo.rawio import AxonRawIO


def describe(path, samples_path):
    reader = AxonRawIO(path)
    reader.parse_header()
    sweeps = range(reader.segment_count(0))
    raw = np.concatenate([reader.get_analogsignal_chunk(0, sweep, stream_index=0) for sweep in sweeps])
    reader.rescale_signal_raw_to_float(raw, dtype="float64", stream_index=0).T.tofile(samples_path)
    return {
        "channels": [f"{channel['name']} {channel['units']}" for channel in reader.header["signal_channels"]],
        "rate": reader.get_signal_sampling_rate(0),
        "starts": [reader.segment_t_start(0, sweep) for sweep in sweeps],
        "samples": samples_path,
    }


print(json.dumps([describe(path, os.path.join(sys.argv[1], f"{index}.f64")) for index, path in enumerate(sys.argv[2:])]))
