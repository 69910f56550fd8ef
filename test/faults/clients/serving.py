import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor


def serve(read, write):
    """Each line of input is a list of calls to run at once, and each line of output has their replies."""

    def answer(call):
        time.sleep(call.get("wait", 0) / 1000)
        try:
            if call["action"] == "read":
                return {"rows": read(call["options"], call.get("pause", 0))}
            write(call["options"], call.get("pause", 0), **call["span"])
            return {"rows": []}
        except Exception as error:
            return {"error": str(error)[:4000]}

    with ThreadPoolExecutor() as threads:
        for line in sys.stdin:
            print(json.dumps(list(threads.map(answer, json.loads(line)))), flush=True)
