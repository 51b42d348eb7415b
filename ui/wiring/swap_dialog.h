#pragma once

#include "core/room/references.h"
#include "ui/controller/edit_dialog.h"
#include "ui/widgets/controls.h"

namespace rackpanel::ui {

/// Asks which other socket has swapped cables with this one, and previews what will follow.
class SwapDialog : public EditDialog
{
    Q_OBJECT

public:
    SwapDialog(WindowController &controller, const Subject &subject, QWidget *parent);

private:
    RoomEdit entered() const;
    void preview();

    Subject m_subject;
    /// One for each row of m_other.
    QList<Subject> m_others;
    ComboBox *m_other;
    QListWidget *m_changes;
    PlainLabel *m_cautions;
    QPushButton *m_swap;
};

} // namespace rackpanel::ui
