#pragma once

#include "core/seat/console.h"

#include <optional>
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
    /// The holder's seatProtocolId().
    QString protocolId;
    /// Whether the holder has started this caller's call.
    bool hasTakenCall = false;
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
/// Empty for anything but a whole message, such as one from another version of Rackpanel.
std::optional<Message> decode(const QByteArray &line);

/// What to tell the user of a holder that cannot be understood. `holder` names it.
QString otherVersionText(const QString &holder);

} // namespace rackpanel::wire
