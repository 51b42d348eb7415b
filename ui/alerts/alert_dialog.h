#pragma once

#include "ui/widgets/dialog.h"

class QListWidget;

namespace rackpanel::ui {

class Desk;

/// Lists the alerts, and clears them.
class AlertDialog : public Dialog
{
    Q_OBJECT

public:
    AlertDialog(Desk &desk, QWidget *parent);

private:
    void showAlerts();
    void enableButtons();
    void clear(std::optional<int> id);

    Desk &m_desk;
    QListWidget *m_list;
    QPushButton *m_clear;
    QPushButton *m_clearAll;
};

} // namespace rackpanel::ui
