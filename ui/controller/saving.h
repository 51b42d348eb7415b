#pragma once

#include "ui/controller/window_controller.h"

namespace rackpanel::ui {

/// What goes with an edit that the user has asked for.
struct Saving
{
    /// Runs once the edit is saved and shown.
    std::function<void(const Saved &)> then;
    /// Gets the reason, which is empty if the user has thought better of it. Without it, or once
    /// the asker is closed, a notice tells the user and offers another try.
    std::function<void(const QString &)> failed;
    /// If set, the user is asked first, even if nothing would stop working.
    QString question;
    QString title;
    QString verb;
    /// What the user has agreed to.
    QStringList mayBreak;
    bool isUndoStep = true;
};

/// Makes the edit without waiting for the disk. If something would stop working, it asks first.
/// The edit is completed whatever becomes of `asker`, but `saving`'s callbacks end with it. Without
/// one, they end with the controller.
void saveEdit(WindowController &controller, QWidget *asker, const RoomEdit &edit,
              const Saving &saving = {});

/// The widget that shows the rack. A dialog belongs to it, since an edit may delete a panel.
QWidget *rackViewOf(QWidget *inside);

} // namespace rackpanel::ui
