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

QPushButton *EditDialog::setEdit(const QString &verb, const Entered &entered, const Then &then)
{
    QPushButton *button = addVerb(verb);
    const auto close = [this, then](const Saved &saved) {
        accept();
        if (then)
            then(saved);
    };
    connect(button, &QPushButton::clicked, this, [this, entered, close] {
        if (!isSaving())
            save(entered(), {close});
    });
    return button;
}

void EditDialog::save(const Result<RoomEdit> &edit, Saving saving)
{
    if (!check(edit ? Result<>() : edit.error()))
        return;
    countSaves(1);
    saving.then = [this, then = saving.then](const Saved &saved) {
        countSaves(-1);
        if (then)
            then(saved);
    };
    saving.failed = [this, failed = saving.failed](const QString &reason) {
        countSaves(-1);
        check(Error{reason});
        if (failed)
            failed(reason);
    };
    saveEdit(m_controller, this, *edit, saving);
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
