#pragma once

#include "core/base/result.h"

#include <QByteArray>

namespace rackpanel {

/// Text is in the encoding that its byte-order mark names, or else in `encoding`, by default UTF-8.
/// Every line of the result ends in a line feed. `file` is the name to use in errors.
Result<QString> decodeText(const QByteArray &bytes, const QString &file,
                           const QString &encoding = {});
/// Whether decodeText() knows the name. Qt knows code pages only if it was built with ICU.
bool isEncoding(const QString &name);
QString withLineFeeds(QString text);

} // namespace rackpanel
