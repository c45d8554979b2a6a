"""The peer: reads a JSON job and then its pictures on standard input, and answers in JSON."""
import json
import statistics
import sys
import time

import cv2
import numpy

cv2.setNumThreads(1)
job = json.loads(sys.stdin.buffer.readline())


def read(size):
    data = numpy.frombuffer(sys.stdin.buffer.read(size["length"]), numpy.uint8)
    return data.reshape(size["height"], size["width"], 3) if "width" in size else data


inputs = [read(size) for size in job["sizes"]]


def level_bounds(color):
    """The pixel values whose level, max(1, value >> 4), lies in each range."""
    ranges = [color[channel] for channel in ("red", "green", "blue")]
    return tuple(low if low > 16 else 0 for low, _ in ranges), tuple(high + 15 for _, high in ranges)


def boxes_in(mask):
    contours = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return [(contour, cv2.boundingRect(contour)) for contour in contours]


def components():
    def stats_of(color):
        return cv2.connectedComponentsWithStats(cv2.inRange(inputs[0], *level_bounds(color)), connectivity=8)[2]

    return [[slot, *row] for slot, color in enumerate(job["colors"], 1) for row in stats_of(color)[1:].tolist()]


def hsv_bounds(color):
    return [(color["hue"][end] // 2, 255 * color["saturation"][end] // 100, 255 * color["value"][end] // 100) for end in (0, 1)]


def video():
    """The CPU time of a frame, in ms, at the video's own pace."""
    capture = cv2.VideoCapture(job["file"])
    bounds = [hsv_bounds(color) for color in job["colors"]]

    def play(seconds):
        start, cpu, frames = time.perf_counter(), time.process_time(), seconds * job["rate"]
        for frame in range(frames):
            time.sleep(max(0, start + frame / job["rate"] - time.perf_counter()))
            picture = capture.read()[1]
            picture = cv2.cvtColor(cv2.resize(picture, (640, 360)) if picture.shape[1] > 640 else picture, cv2.COLOR_BGR2HSV)
            for low, high in bounds:
                boxes_in(cv2.inRange(picture, low, high))
        return 1000 * (time.process_time() - cpu) / frames

    play(job["warmUp"])
    return play(job["timed"])


def speed():
    """The times of one input, in ms. A file is decoded, and one that is too wide is shrunk."""
    is_hue = "hue" in job["colors"][0]
    bounds = [hsv_bounds(color) if is_hue else level_bounds(color) for color in job["colors"]]

    def run(picture):
        if picture.ndim == 1:
            picture = cv2.imdecode(picture, cv2.IMREAD_REDUCED_COLOR_2 if job.get("shrinkTo") else cv2.IMREAD_COLOR)
            if job.get("shrinkTo"):
                picture = cv2.resize(picture, job["shrinkTo"])
        if is_hue:
            picture = cv2.cvtColor(picture, cv2.COLOR_RGB2HSV if inputs[0].ndim == 3 else cv2.COLOR_BGR2HSV)
        for low, high in bounds:
            boxes_in(cv2.inRange(picture, low, high))

    def timed():
        start = time.perf_counter()
        run(inputs[0])
        return 1000 * (time.perf_counter() - start)

    for _ in range(job["repeats"]):
        timed()
    cpu = time.process_time()
    wall = statistics.median(timed() for _ in range(job["repeats"]))
    return {"wall": wall, "cpu": 1000 * (time.process_time() - cpu) / job["repeats"]}


def recipe():
    """The region's mean hue, weighed by saturation, and 20 degrees to each side, saturation and value from 100 of 255, opened and closed."""
    pictures = [cv2.cvtColor(picture, cv2.COLOR_RGB2HSV) for picture in inputs]
    kernel = numpy.ones((3, 3), numpy.uint8)

    def learn(teacher, region):
        left, top = (max(0, int(region[key])) for key in "xy")
        pixels = pictures[teacher][top : top + int(region["height"]) + 1, left : left + int(region["width"]) + 1]
        middle = numpy.angle((pixels[:, :, 1] * numpy.exp(1j * numpy.pi * pixels[:, :, 0] / 90)).mean()) * 90 / numpy.pi
        return numpy.uint8(abs((numpy.arange(256) - middle + 90) % 180 - 90) <= 10) * 255

    def find(picture, hues):
        mask = cv2.LUT(picture[:, :, 0], hues) & cv2.inRange(picture, (0, 100, 100), (255, 255, 255))
        mask = cv2.morphologyEx(cv2.morphologyEx(mask, cv2.MORPH_OPEN, kernel), cv2.MORPH_CLOSE, kernel)
        found = sorted(boxes_in(mask), key=lambda each: -cv2.contourArea(each[0]))
        return [dict(x=x, y=y, width=w, height=h, cx=x + w / 2, cy=y + h / 2) for _, (x, y, w, h) in found]

    return [[find(picture, hues) for picture in pictures] for hues in (learn(**lesson) for lesson in job["lessons"])]


json.dump({"components": components, "speed": speed, "video": video, "recipe": recipe}[job["job"]](), sys.stdout)
