#pragma once

#include "core/base/result.h"
#include "core/seat/console.h"

#include <variant>

/// What rackctl and the holder of a rack say to each other: one JSON object per line.
///
/// The holder greets first. Until then the caller sends nothing, so it may safely try again. The
/// holder then repeats its greeting, by which the caller knows that it has not frozen.
namespace rackpanel::wire {

/// Room for a file of the greatest size, in base 64.
inline constexpr qint64 maxLineSize = 16 * 1024 * 1024;

inline constexpr auto greetingPause = 1s;
/// Longer than StallWatch::limit, so a holder that a caller has given up drops that call itself.
inline constexpr auto silenceLimit = 5s;

struct Greeting
{
    /// Not in the first release.
    bool repeats = true;
    /// The holder's seatProtocolId(); empty in the first release.
    QString seats;
};

/// Instead of a call. From then on both sides speak as in seat_wire.h, between the greetings.
struct Attach
{
    QString dialect;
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
