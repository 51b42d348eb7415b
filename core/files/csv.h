#pragma once

#include "core/result.h"

#include <QStringList>

namespace rackpanel {

struct CsvRow
{
    int line = 0;
    QStringList cells;
};

/// The rows under the header that has all of `columns`, with just those cells, in that order.
/// The separator, a title above the header, extra columns and empty rows are dealt with.
Result<QList<CsvRow>> readTable(const QString &text, const QStringList &columns,
                                const QString &file);

/// One line. What a spreadsheet would run as a formula gets an apostrophe, which readTable() drops.
QString toCsvLine(const QStringList &cells);

} // namespace rackpanel
