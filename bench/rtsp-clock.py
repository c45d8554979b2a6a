"""An RTSP camera on loopback whose pictures tell when they were made: a red box's place counts hundredths of a second."""
import time

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstRtspServer", "1.0")
from gi.repository import GLib, Gst, GstRtspServer

WIDTH, HEIGHT, SIDE, STEP = 640, 480, 16, 4


def push_picture(source):
    ticks = int(time.time() * 100) % 10_000
    x, y = STEP * (ticks % 100), STEP * (ticks // 100)
    row = bytes(3 * x) + b"\xe0\x10\x10" * SIDE + bytes(3 * (WIDTH - x - SIDE))
    pixels = bytes(3 * WIDTH * y) + row * SIDE + bytes(3 * WIDTH * (HEIGHT - y - SIDE))
    return source.emit("push-buffer", Gst.Buffer.new_wrapped(pixels)) == Gst.FlowReturn.OK


Gst.init(None)
factory = GstRtspServer.RTSPMediaFactory()
factory.set_launch(
    f"appsrc name=clock is-live=true do-timestamp=true format=time caps=video/x-raw,format=RGB,width={WIDTH},height={HEIGHT},framerate=15/1"
    " ! videoconvert ! video/x-raw,format=I420 ! x264enc tune=zerolatency speed-preset=ultrafast key-int-max=15"
    " ! rtph264pay name=pay0 config-interval=1"
)
factory.connect("media-configure", lambda _, media: GLib.timeout_add(66, push_picture, media.get_element().get_by_name("clock")))
server = GstRtspServer.RTSPServer(address="127.0.0.1", service="0")
server.get_mount_points().add_factory("/live", factory)
server.attach(None)
print(server.get_bound_port(), flush=True)
GLib.MainLoop().run()
