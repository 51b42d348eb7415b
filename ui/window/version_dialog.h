#pragma once

#include <QString>

class QWidget;

namespace rackpanel::ui {

class RackSession;

/// Whether a good version of the rack file at `path` has been kept.
bool hasVersions(const QString &path);
/// Lists those versions, and restores the chosen one. If that rack is not open, it then opens it.
void offerVersions(RackSession &session, const QString &path, QWidget *parent);

} // namespace rackpanel::ui
