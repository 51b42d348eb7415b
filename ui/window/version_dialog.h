#pragma once

#include <QString>

class QWidget;

namespace rackpanel::ui {

class RackSession;

/// Whether a good version of the rack file at `path` has been kept.
bool hasVersions(const QString &path);
/// Lists those versions, puts the chosen one in the file's place, and opens it.
void offerVersions(RackSession &session, const QString &path, QWidget *parent);

} // namespace rackpanel::ui
