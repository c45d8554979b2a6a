"""The peer: reads a JSON job and then raw RGB pixels on standard input, and answers in JSON."""
import json
import statistics
import sys
import time

import cv2
import numpy

cv2.setNumThreads(1)
job = json.loads(sys.stdin.buffer.readline())
picture = numpy.frombuffer(sys.stdin.buffer.read(), numpy.uint8).reshape(job["height"], job["width"], 3)


def bounds(color):
    """The pixel values whose level, max(1, value >> 4), lies in each range."""
    ranges = [color[channel] for channel in ("red", "green", "blue")]
    return tuple(low if low > 16 else 0 for low, _ in ranges), tuple(high + 15 for _, high in ranges)


ranges = [bounds(color) for color in job["colors"]]


def milliseconds():
    start = time.perf_counter()
    for low, high in ranges:
        cv2.findContours(cv2.inRange(picture, low, high), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return 1000 * (time.perf_counter() - start)


def components(slot, low, high):
    stats = cv2.connectedComponentsWithStats(cv2.inRange(picture, low, high), connectivity=8)[2]
    return [[slot, *row] for row in stats[1:].tolist()]


if "repeats" in job:
    json.dump(statistics.median(milliseconds() for _ in range(job["repeats"])), sys.stdout)
else:
    json.dump([row for index, ends in enumerate(ranges) for row in components(index + 1, *ends)], sys.stdout)
