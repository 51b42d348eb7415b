#pragma once

#include "core/seat/client/unit_check.h"
#include "ui/controller/edit_dialog.h"

namespace rackpanel::ui {

class ComboBox;

/// Check This Unit. Closing it half way stops the check, which then puts everything back.
class CheckDialog : public EditDialog
{
    Q_OBJECT

public:
    CheckDialog(WindowController &controller, const QString &id, QWidget *parent);

    void reject() override;

private:
    void ask(const UnitCheck::Question &question);
    void answer(const QString &word);
    void conclude(const UnitCheck::Verdict &verdict);

    DeviceConfig m_device;
    UnitCheck *m_check;
    PlainLabel *m_text;
    ComboBox *m_choice;
    QPushButton *m_next;
    QPushButton *m_skip;
    bool m_hasFinished = false;
};

} // namespace rackpanel::ui
