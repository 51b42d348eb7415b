#include "ui/controller/edit_dialog.h"

#include <QPushButton>

namespace rackpanel::ui {

EditDialog::EditDialog(const QString &title, WindowController &controller, QWidget *parent)
    : Dialog(title, parent), m_controller(controller)
{
    m_slow.setSingleShot(true);
    // What is typed now would not be in the edit.
    m_slow.callOnTimeout(this, [this] { setWaiting(tr("Saving…")); });
}

QPushButton *EditDialog::setEdit(const QString &verb, const Entered &entered)
{
    QPushButton *button = addVerb(verb);
    connect(button, &QPushButton::clicked, this, [this, entered] {
        if (!isSaving())
            save(entered(), [this](const Saved &) { accept(); });
    });
    return button;
}

void EditDialog::save(const Result<RoomEdit> &edit, const Then &then)
{
    if (!check(edit))
        return;
    countSaves(1);
    const auto done = [this, then](const Saved &saved) {
        countSaves(-1);
        noteSave();
        if (then)
            then(saved);
    };
    const auto failed = [this](const QString &reason) {
        countSaves(-1);
        showError(reason);
    };
    saveEdit(m_controller, this, *edit, {done, failed});
}

void EditDialog::countSaves(int more)
{
    m_saves += more;
    if (isSaving()) {
        m_slow.start(500ms);
    } else {
        m_slow.stop();
        setWaiting({});
    }
}

} // namespace rackpanel::ui
