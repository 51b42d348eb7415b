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

/// The rows from the first header on, without empty ones, in whichever separator gives a header.
/// None if no row near the top is one. Before the header comes its title, which may have no cells.
Result<QList<CsvRow>> readTable(const QString &text,
                                const std::function<bool(const QStringList &)> &isHeader,
                                const QString &file);

/// One line. What a spreadsheet would run as a formula gets an apostrophe, which readTable() drops.
QString toCsvLine(const QStringList &cells);

} // namespace rackpanel
