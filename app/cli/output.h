#pragma once

#include <QStringList>

namespace rackpanel::cli {

/// Pads the cells into columns, by the width that a terminal gives them.
QStringList tabulate(const QList<QStringList> &rows);

} // namespace rackpanel::cli
