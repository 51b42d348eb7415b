#include "core/protocol/protocol3000_codec.h"
#include "tests/fuzz/frames.h"

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    using Kind = SwitcherMessage::Kind;
    for (const Protocol3000Codec &codec : protocol3000Dialects()) {
        for (const QByteArray &frame : checkedFrames(codec, bytes)) {
            require(!codec.decodeAll(frame).isEmpty(), "a frame decodes");
            for (const SwitcherMessage &message : codec.decodeAll(frame)) {
                if (message.kind != Kind::Route && message.kind != Kind::RouteAll)
                    continue;
                require(frame.startsWith('~') && !frame.toUpper().contains("ERR"),
                        "only a reply without an error states a route");
                require(message.input >= ambiguousInput && message.output >= 0,
                        "its numbers can exist");
            }
        }
    }
}

} // namespace rackpanel::fuzz
