#pragma once

#include "core/base/result.h"
#include "core/seat/console.h"

#include <variant>

/// What rackctl and the holder of a rack say to each other: one JSON object per line.
///
/// The holder greets first. Until then the caller sends nothing, so it may safely try again. The
/// holder then repeats its greeting, by which the caller knows that it has not frozen.
namespace rackpanel::wire {

/// Large enough for the largest allowed input file in Base64.
inline constexpr qint64 maxLineSize = 16 * 1024 * 1024;

inline constexpr auto greetingPause = 1s;
/// Longer than StallWatch::limit, so that a stalled holder drops any call whose caller gave up.
inline constexpr auto silenceLimit = 5s;

struct Greeting
{
    /// Whether the holder repeats its greeting. Older holders do not.
    bool repeats = true;
    /// The holder's seatProtocolId(). Older holders send none.
    QString protocolId;
    /// Whether the holder has started this caller's call. Older holders do not say.
    std::optional<bool> hasTakenCall;
};

/// Sent by a window instead of a Call. Both sides then use seat_wire.h, plus the greetings.
struct Attach
{
    QString protocolId;
};

struct Output
{
    Console::Stream stream = Console::Stream::Out;
    QString text;
};

struct Exit
{
    int status = 0;
};

using Message = std::variant<Greeting, Call, Output, Exit, Attach>;

QByteArray encode(const Message &message);
Result<Message> decode(const QByteArray &line);

} // namespace rackpanel::wire
