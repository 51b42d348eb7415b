#pragma once

#include "core/base/result.h"

#include <QStringList>

#include <functional>

namespace rackpanel {

struct CsvRow
{
    int line = 0;
    QStringList cells;
};

/// The non-empty rows from the first header on, with whichever separator yields a header. The first
/// row returned is the one above the header, and may have no cells. Empty if there is no header.
Result<QList<CsvRow>> readTable(const QString &text,
                                const std::function<bool(const QStringList &)> &isHeader,
                                const QString &file);

/// One line. What a spreadsheet would run as a formula gets an apostrophe, which readTable() drops.
QString toCsvLine(const QStringList &cells);

} // namespace rackpanel
