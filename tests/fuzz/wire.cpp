#include "core/seat/command_wire.h"
#include "core/seat/seat_wire.h"
#include "tests/fuzz/fuzz.h"

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    const std::optional<wire::Message> call =
        wire::decode(wire::encode(Call{{"recall", "-"}, bytes}));
    require(call && std::get<Call>(*call).input == bytes, "any file arrives as it was sent");

    if (const std::optional<SeatCall> seatCall = wire::decodeCall(bytes))
        require(wire::decodeCall(wire::encodeCall(*seatCall)).has_value(),
                "a call can be passed on");
    if (const std::optional<SeatEvent> event = wire::decodeEvent(bytes))
        require(wire::decodeEvent(wire::encodeEvent(*event)).has_value(),
                "an event can be passed on");

    const std::optional<wire::Message> message = wire::decode(bytes);
    if (!message)
        return;
    const QByteArray line = wire::encode(*message);
    require(line.indexOf('\n') == line.size() - 1, "a message is one line");
    const std::optional<wire::Message> again = wire::decode(line);
    require(again && again->index() == message->index() && wire::encode(*again) == line,
            "a message arrives as it was sent");
}

} // namespace rackpanel::fuzz
