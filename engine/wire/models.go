package wire

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

var taskMessages = map[engine.Task]caesurav1.Task{
	engine.PhrasingTask: caesurav1.Task_TASK_PHRASING,
	engine.ScoringTask:  caesurav1.Task_TASK_SCORING,
}

var engineTasks = map[caesurav1.Task]engine.Task{
	caesurav1.Task_TASK_PHRASING: engine.PhrasingTask,
	caesurav1.Task_TASK_SCORING:  engine.ScoringTask,
}

// ModelInfoMessage gives the message for a model's description.
func ModelInfoMessage(m engine.ModelInfo) *caesurav1.ModelInfo {
	return &caesurav1.ModelInfo{
		Name: m.Name, Task: taskMessages[m.Task], Language: m.Language, Description: m.Description,
		Abilities: m.Abilities, Sources: m.Sources, Scores: m.Scores, Checksum: m.Checksum,
	}
}

// ModelInfo undoes ModelInfoMessage.
func ModelInfo(m *caesurav1.ModelInfo) engine.ModelInfo {
	return engine.ModelInfo{
		Name: m.GetName(), Task: engineTasks[m.GetTask()], Language: m.GetLanguage(), Description: m.GetDescription(),
		Abilities: m.GetAbilities(), Sources: m.GetSources(), Scores: m.GetScores(), Checksum: m.GetChecksum(),
	}
}
