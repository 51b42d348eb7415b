#pragma once

#include "core/base/result.h"

#include <QByteArray>

namespace rackpanel {

/// Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. Every line of the
/// result ends in a line feed. `file` is the name to use in errors.
Result<QString> decodeText(const QByteArray &bytes, const QString &file);
QString withLineFeeds(QString text);

} // namespace rackpanel
