#pragma once

#include <QWidget>

class QListView;
class QMenu;
class QPushButton;

namespace rackpanel::ui {

class Desk;

class PresetChores;
class PresetModel;
class PresetPreview;

/// The list of presets, what the selected one would change, and the button that recalls it.
class PresetPane : public QWidget
{
    Q_OBJECT

public:
    explicit PresetPane(Desk &desk);

    void fillMenu(QMenu &menu);
    void saveCurrent();

protected:
    void keyPressEvent(QKeyEvent *event) override;

private:
    /// -1 if there is none.
    int selectedRow() const;
    void addShortcuts();
    void onSelection();
    void showPreview();
    void showMode();
    void recallSelected();
    void recallFile(const QString &path);

    Desk &m_desk;
    PresetModel *m_model;
    PresetChores *m_chores;
    QListView *m_list;

    PresetPreview *m_preview;
    QPushButton *m_recall;
    QPushButton *m_save;
    QString m_selectedPath;
};

} // namespace rackpanel::ui
