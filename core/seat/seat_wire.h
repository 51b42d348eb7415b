#pragma once

#include "core/seat/messages.h"

/// A seat's messages as lines of JSON. The form is private to one build of the program.
namespace rackpanel::wire {

/// A digest of the messages' form. Two programs talk only if theirs are equal, so neither can
/// misread the other.
QString seatProtocolId();

QByteArray encodeCall(const SeatCall &call);
QByteArray encodeEvent(const SeatEvent &event);
/// Each returns nothing unless every field is present and in range.
std::optional<SeatCall> decodeCall(const QByteArray &line);
std::optional<SeatEvent> decodeEvent(const QByteArray &line);

} // namespace rackpanel::wire
