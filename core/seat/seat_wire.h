#pragma once

#include "core/seat/messages.h"

/// A seat's messages as lines of JSON. The form is private to one build of the program.
namespace rackpanel::wire {

/// A digest of the messages' form. Two programs talk only if theirs are equal, so neither can
/// misread the other.
QString seatDialect();

QByteArray encodeQuery(const Query &query);
QByteArray encodeNews(const News &news);
/// Nothing unless every field is there and in range.
std::optional<Query> decodeQuery(const QByteArray &line);
std::optional<News> decodeNews(const QByteArray &line);

} // namespace rackpanel::wire
