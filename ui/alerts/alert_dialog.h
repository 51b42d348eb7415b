#pragma once

#include "ui/widgets/dialog.h"

class QListWidget;

namespace rackpanel::ui {

class WindowController;

class AlertDialog : public Dialog
{
    Q_OBJECT

public:
    AlertDialog(WindowController &controller, QWidget *parent);

private:
    void showAlerts();
    void enableButtons();
    void clear(std::optional<int> id);

    WindowController &m_controller;
    QListWidget *m_list;
    QPushButton *m_clear;
    QPushButton *m_clearAll;
};

} // namespace rackpanel::ui
