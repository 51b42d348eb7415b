#pragma once

#include <QStringList>

namespace rackpanel::cli {

/// The help for the command that `words` start with, or else for the whole program.
QString helpText(const QStringList &words);

} // namespace rackpanel::cli
