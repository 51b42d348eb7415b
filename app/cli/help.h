#pragma once

#include <QStringList>

namespace rackpanel::cli {

/// Of the command that the words start with, or else of the whole program.
QString helpText(const QStringList &words);

} // namespace rackpanel::cli
