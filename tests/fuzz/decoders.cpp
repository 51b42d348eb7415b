#include "core/protocol/k8090_codec.h"
#include "tests/fuzz/frames.h"

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    for (const SwitcherCodec *codec : {&vs808Codec(), &vs1202Codec(), &bc2081Codec()}) {
        for (const QByteArray &frame : checkedFrames(*codec, bytes)) {
            const std::optional<SwitcherMessage> message = codec->decode(frame);
            require(message && message->input >= 0 && message->output >= 0, "a frame decodes");
        }
    }
    for (const QByteArray &frame : checkedFrames(k8090::codec(), bytes)) {
        const std::optional<k8090::Packet> packet = k8090::decode(frame);
        require(packet && k8090::encode(*packet) == frame, "a packet encodes as it came");
    }
}

} // namespace rackpanel::fuzz
