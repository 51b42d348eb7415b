#pragma once

#include "ui/controller/saving.h"
#include "ui/widgets/dialog.h"

#include <QTimer>

namespace rackpanel::ui {

/// A dialog that edits the room. It keeps what was typed until that is saved, and can be closed
/// however slow the disk is.
class EditDialog : public Dialog
{
    Q_OBJECT

public:
    using Entered = std::function<Result<RoomEdit>()>;
    using Then = std::function<void(const Saved &)>;

    EditDialog(const QString &title, WindowController &controller, QWidget *parent);

    WindowController &controller() const { return m_controller; }
    /// Adds Cancel, and a button that saves the edit and then closes the dialog.
    QPushButton *setEdit(const QString &verb, const Entered &entered);
    /// Shows the error, or saves the edit and runs `then`. The dialog stays open.
    void save(const Result<RoomEdit> &edit, const Then &then = {});
    bool isSaving() const { return m_saves > 0; }

private:
    void countSaves(int more);

    WindowController &m_controller;
    int m_saves = 0;
    QTimer m_slow;
};

} // namespace rackpanel::ui
