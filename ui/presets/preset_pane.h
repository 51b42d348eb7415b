#pragma once

#include <QWidget>

class QMenu;
class QPushButton;

namespace rackpanel::ui {

class WindowController;

class MendBar;
class PresetActions;
class PresetModel;
class PresetPreview;
class PresetRows;

/// The list of presets, what the selected one would change, and the button that recalls it.
class PresetPane : public QWidget
{
    Q_OBJECT

public:
    explicit PresetPane(WindowController &controller);

    void fillMenu(QMenu &menu);
    void saveCurrent();
    void clearSelection();

protected:
    void keyPressEvent(QKeyEvent *event) override;

private:
    /// -1 if there is none.
    int selectedRow() const;
    void onSelection();
    void showPreview();
    void showMode();
    void recallSelected();

    WindowController &m_controller;
    PresetRows *m_list;
    PresetModel *m_model;
    PresetActions *m_actions;
    PresetPreview *m_preview;
    MendBar *m_mend;
    QPushButton *m_recall;
    QPushButton *m_save;
    QString m_selectedPath;
};

} // namespace rackpanel::ui
