"""Runs a command, and prints its wall time, CPU time and peak memory with its output, as JSON."""

import json
import resource
import subprocess
import sys
import time

started = time.perf_counter()
output = subprocess.run(sys.argv[1:], check=True, stdout=subprocess.PIPE, text=True).stdout
seconds = time.perf_counter() - started
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
measured = {"seconds": seconds, "cpuSeconds": usage.ru_utime + usage.ru_stime, "peakBytes": peak_bytes}
# A command that times only its own work prints these members itself.
own = json.loads(output) if output.startswith("{") else {"result": output.strip()}
print(json.dumps({**measured, **own}))
